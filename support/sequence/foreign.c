#include "support/sequence/foreign.h"

#include "support/base/bits.h"

typedef struct signature {
    const char *start, *format;
} signature;

#define CONVERT "; convert it to FASTA"
#define UNPACK "; unpack it first"
#define SAVE "; save it as plain text"

static const signature signatures[] = {
    {"LOCUS ", "GenBank" CONVERT},
    {"ID   ", "EMBL or UniProt text" CONVERT},
    {"CLUSTAL ", "a Clustal alignment" CONVERT},
    {"# STOCKHOLM", "a Stockholm alignment" CONVERT},
    {"#NEXUS", "NEXUS" CONVERT},
    {"##maf ", "a MAF alignment" CONVERT},
    {"\x43\x27\x41\x1a", "UCSC 2bit" CONVERT},
    {"NCBI.sra", "an SRA archive" CONVERT},
    {"H\tVN:Z:", "a GFA graph" CONVERT},
    {"##fileformat=VCF", "VCF, which holds variants; 'rlcst build' takes it with --vcf and --reference"},
    {"BCF\2", "BCF, which holds variants; 'rlcst build' takes it with --vcf and --reference"},
    {"##gff-version", "GFF, which holds annotations"},
    {"CRAM\3", "CRAM that was compressed once more" UNPACK},
    {"BAM\1", "BAM that is not in BGZF blocks; 'samtools fasta' converts it"},
    {"\x89RLCST", "an rlcst index, which cannot be piped, compressed or given in place of sequences"},
    {"<", "HTML or XML, as a failed download leaves"},
    {"{\"", "JSON, as a failed download leaves"},
    {"version https://git-lfs", "a Git LFS pointer; 'git lfs pull' fetches the file"},
    {"PK\3\4", "a zip archive or an office document; unpack it, or save it as plain text"},
    {"\x1f\x8b", "a file that was compressed twice" UNPACK},
    {"\xd0\xcf\x11\xe0", "an office document" SAVE},
    {"{\\rtf", "an RTF document" SAVE},
    {"%PDF", "a PDF document" SAVE},
};

enum { TAR_MAGIC_OFFSET = 257 };

const char *foreign_format(const char *start, size_t size) {
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (!strncmp(start, signatures[i].start, strlen(signatures[i].start)))
            return signatures[i].format;
    const char *zero = memchr(start, 0, size);
    if (zero && size > TAR_MAGIC_OFFSET && !strncmp(start + TAR_MAGIC_OFFSET, "ustar", 5))
        return "a tar archive" UNPACK;
    /* A parser names the line of a stray NUL in a file that starts well. */
    return zero && !strchr(">@;#\n", *start ? *start : 1) ? "binary data" : NULL;
}
