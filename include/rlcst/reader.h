/* Reading the records of a sequence or pattern file one at a time. Formats (FASTA, FASTQ, SAM, BAM, CRAM),
 * compression (gzip, BGZF, zstd, xz, bzip2) and encodings are told by content; docs/input.md lists what is
 * accepted. */
#ifndef RLCST_READER_H
#define RLCST_READER_H

#include <rlcst/build.h>

RLCST_BEGIN_DECLS

typedef struct rlcst_reader rlcst_reader;

/* What a file is expected to hold. */
typedef enum rlcst_content {
    RLCST_CONTENT_SEQUENCES = 0, /* FASTA, FASTQ, SAM, BAM or CRAM */
    /* The same, or else a table with a pattern in each row. One without a name is its own name. */
    RLCST_CONTENT_PATTERNS = 1,
    /* Each line that is not empty is a record and its own name, blanks and punctuation included: patterns
     * for an index of RLCST_ALPHABET_BYTES. */
    RLCST_CONTENT_LINES = 2,
    RLCST_CONTENT_BYTES = 3, /* one record, named after the file: its bytes, not even decompressed */
} rlcst_content;

typedef struct rlcst_reader_options {
    size_t size;
    rlcst_content content;
    bool strip_gaps;          /* drop the '-' and '.' of aligned sequences and patterns */
    rlcst_warning_fn warning; /* may be NULL */
    void *context;            /* passed to the callback */
} rlcst_reader_options;

#define RLCST_READER_OPTIONS_INIT                                                                            \
    { sizeof(rlcst_reader_options), RLCST_CONTENT_SEQUENCES, false, NULL, NULL }

/* One record. Later releases may append fields. */
typedef struct rlcst_sequence {
    const char *name;    /* the first word of its header */
    const char *letters; /* as they came, less blanks and position numbers; a NUL follows them */
    size_t length;       /* may be 0 */
    uint64_t line;       /* where it starts, from 1; in BAM and CRAM, the number of the record */
} rlcst_sequence;

/* Opens a local file or pipe, never a URL; "-" is standard input, which stays open. The reference of a CRAM
 * file is looked for only on the disk, where htslib may write a .fai file beside it. `options` is copied, and
 * NULL means the defaults. The caller closes *reader, which is NULL after a failure.
 * Errors: ARGUMENT, IO, MEMORY, and INPUT for a file that is empty or of another format. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_reader_open(const char *path,
                                                          const rlcst_reader_options *options,
                                                          rlcst_reader **reader, rlcst_error *error);

/* Reads the next record, in time and memory linear in its size. *sequence belongs to the reader and is valid
 * until the next call; it is NULL at the end of the file and after a failure, which every later call repeats.
 * Names are not checked for duplicates. htslib, which decodes BGZF, SAM, BAM and CRAM, may log a line of its
 * own about a damaged file unless the program has called hts_set_log_level. Errors: INPUT, IO, LIMIT, MEMORY.
 */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_reader_next(rlcst_reader *reader,
                                                          const rlcst_sequence **sequence,
                                                          rlcst_error *error);

/* NULL is allowed. */
RLCST_API void rlcst_reader_close(rlcst_reader *reader);

RLCST_END_DECLS
#endif
