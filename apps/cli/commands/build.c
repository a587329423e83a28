/* rlcst build: makes an index file from sequence files, other indexes and VCF files. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/clash.h"
#include "apps/cli/io/report.h"
#include "support/base/system.h"
#include "support/io/compressor.h"
#include "support/io/file_name.h"
#include "support/io/replace.h"
#include "support/sequence/name_list.h"

#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static struct {
    const char *index;
    int kind, lz_variant;
    uint64_t speed, lz_skip;
    bool bidirectional, kind_given, lz_variant_given, lz_skip_given, one_strand;
    const char *only, *exclude, *reference, *vcf, *samples;
    text_list regions;
} settings;

/* In the order of rlcst_kind. */
static const char *const kinds[] = {"tree", "runs", "lz", "cdawg", "fm", NULL};
/* In the order of rlcst_lz_variant, from RLCST_LZ_LIGHT on. */
static const char *const lz_variants[] = {"light", "full", "bidirectional", NULL};

static const option options[] = {
    {'o', "output", "INDEX", "the index file to write (required)", .text = &settings.index},
    {0, "kind", "KIND", "what to build; every kind can count, locate and extract", .choice = &settings.kind,
     .choices = kinds, .given = &settings.kind_given, .rare = true},
    {0, "speed", "N", "from 1 for the smallest tree to 9 for the fastest queries (default 4)",
     .number = &settings.speed, .least = 1, .most = 9},
    {0, "lz-variant", "VARIANT", "which variant of the kind lz to build", .choice = &settings.lz_variant,
     .choices = lz_variants, .given = &settings.lz_variant_given, .rare = true},
    {0, "lz-skip", "D", "with --kind lz, leave D letters unparsed after each copy (default 32)",
     .number = &settings.lz_skip, .most = RLCST_LZ_MAX_SKIP, .given = &settings.lz_skip_given, .rare = true},
    {0, "bidirectional", NULL, "also index the reversed text, for fast search with mismatches",
     .flag = &settings.bidirectional, .rare = true},
    {0, "one-strand", NULL, "index one strand, even if the first index among the inputs has both",
     .flag = &settings.one_strand, .rare = true},
    {0, "only", "FILE", "keep only the genomes that FILE names, one a line", .file = &settings.only},
    {0, "exclude", "FILE", "leave out the genomes that FILE names, one a line", .file = &settings.exclude},
    {0, "reference", "FASTA", "the reference of --vcf", .file = &settings.reference},
    {0, "vcf", "FILE", "add each haplotype of this VCF or BCF file as a genome SAMPLE#1, SAMPLE#2",
     .file = &settings.vcf},
    {0, "samples", "LIST", "with --vcf, take only these samples: NAME,NAME or a file of names",
     .file = &settings.samples, .rare = true},
    {0, "region", "REGION", "with --vcf, index only this part, as in chr6:1-500,000; one a contig",
     .texts = &settings.regions, .rare = true},
    {0}};

static bool holds_sequences(const char *path) {
    rlcst_reader *reader;
    bool readable = rlcst_reader_open(path, NULL, &reader, NULL) == RLCST_OK;
    rlcst_reader_close(reader);
    return readable;
}

/* Finds now what would otherwise stop the build only at its end. */
static rlcst_status check_destination(const invocation *call, bool *is_file) {
    const char *path = settings.index;
    rlcst_error *error = call->error;
    struct stat existing;
    bool exists = stat(path, &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode) && !S_ISDIR(existing.st_mode))
        return RLCST_OK;
    /* As after "-o *.fa", where the shell makes the first genome the output. */
    if (exists && holds_sequences(path)) {
        rlcst_status status = clash_check(call->operands, call->operand_count, error);
        if (status != RLCST_OK)
            return status;
        return FAIL(error, RLCST_ERROR_IO,
                    "%s: is a sequence file, which rlcst does not overwrite; choose another output", path);
    }
    if (compressor_wanted(path))
        report_warning(
            NULL, "an index is used as it lies on the disk, so it is not compressed as its name suggests");
    output trial;
    rlcst_status status = output_open(&trial, path, error);
    *is_file = status == RLCST_OK && trial.file && !trial.file->direct;
    output_free(&trial);
    return status;
}

static void summarise(const rlcst_index *index, uint64_t budget) {
    double bytes = (double)rlcst_size(index);
    if (budget && system_peak_bytes() > budget)
        report_warning(NULL,
                       "the peak memory was above --max-memory, which is too little for what this build "
                       "has to keep in memory; allow that much to a job that is held to its limit");
    report_summary("%s: n = %" PRIu64 ", r = %" PRIu64 ", %sB (%.2f bits a symbol), %.1f s, peak memory %sB",
                   settings.index, rlcst_length(index), rlcst_run_count(index), report_scale(bytes).text,
                   8 * bytes / (double)max_u64(rlcst_length(index), 1), report_seconds(),
                   report_scale((double)system_peak_bytes()).text);
}

static rlcst_status read_samples(name_list *samples, rlcst_error *error) {
    const char *text = settings.samples;
    struct stat about;
    if (file_is_standard_input(text) || (stat(text, &about) == 0 && !S_ISDIR(about.st_mode)))
        return name_list_read(samples, text, error);
    for (size_t length;; text += length + 1) {
        length = strcspn(text, ",");
        rlcst_status status = name_list_add(samples, text, length, error);
        if (status != RLCST_OK || !text[length])
            return status;
    }
}

static rlcst_strings strings_of(const name_list *list) {
    return (rlcst_strings){(const char *const *)list->names, list->count};
}

static rlcst_status load_inputs(invocation *call) {
    name_list only = {0}, exclude = {0}, samples = {0};
    rlcst_status status = settings.only ? name_list_read(&only, settings.only, call->error) : RLCST_OK;
    if (status == RLCST_OK && settings.exclude)
        status = name_list_read(&exclude, settings.exclude, call->error);
    if (status == RLCST_OK && settings.samples)
        status = read_samples(&samples, call->error);
    rlcst_inputs inputs = RLCST_INPUTS_INIT;
    inputs.reference = settings.reference;
    inputs.vcf = settings.vcf;
    inputs.samples = strings_of(&samples);
    inputs.regions = (rlcst_strings){settings.regions.items, settings.regions.count};
    inputs.only = strings_of(&only);
    inputs.exclude = strings_of(&exclude);
    inputs.kind_given = settings.kind_given;
    inputs.strands_given = settings.one_strand;
    if (status == RLCST_OK)
        status = load_sequences(call, call->operands, call->operand_count, &inputs, settings.index);
    name_list_free(&only);
    name_list_free(&exclude);
    name_list_free(&samples);
    return status;
}

static rlcst_status run(invocation *call) {
    if (!call->operand_count && !call->list && !settings.vcf && !settings.reference)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "too few arguments: expected -o INDEX INPUT...");
    if (settings.one_strand && call->build.both_strands)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--one-strand and --both-strands exclude each other");
    if (!settings.index || !strcmp(settings.index, "-"))
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "name the index file to write with -o INDEX");
    if (settings.speed && settings.kind != RLCST_KIND_TREE)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--speed applies only to --kind tree");
    call->build.kind = (rlcst_kind)settings.kind;
    call->build.speed = (unsigned)settings.speed;
    call->build.lz_variant =
        settings.lz_variant_given ? (rlcst_lz_variant)(RLCST_LZ_LIGHT + settings.lz_variant) : RLCST_LZ_AUTO;
    call->build.lz_skip = (unsigned)settings.lz_skip;
    call->build.lz_skip_given = settings.lz_skip_given;
    call->build.bidirectional = settings.bidirectional;
    rlcst_status status = clash_add_output(settings.index, call->error);
    const char *const read[] = {call->list,         settings.only, settings.exclude,
                                settings.reference, settings.vcf,  settings.samples};
    for (size_t i = 0; status == RLCST_OK && i < COUNT_OF(read); i++)
        status = clash_check(&read[i], read[i] != NULL, call->error);
    bool is_file = false;
    if (status == RLCST_OK)
        status = check_destination(call, &is_file);
    /* A disk that has room for the index is the best guess, while /tmp is often small or held in memory. */
    static char target[PATH_MAX];
    if (is_file && !call->build.tmp_dir && follow_links(settings.index, target))
        call->build.tmp_dir = dirname(target);
    if (status == RLCST_OK)
        status = load_inputs(call);
    if (status == RLCST_OK)
        summarise(call->index, call->build.max_memory);
    return status;
}

const command build_command = {
    .name = "build",
    .summary = "make an index from sequence files, other indexes or a VCF file",
    .task = "Make and keep an index",
    .operands = "-o INDEX INPUT...",
    .strands =
        "the forward one, or both with -b. That is rarely needed, since most commands look at both anyway.",
    .description =
        "Each sequence file is one genome, named after the file. With a single file, each record is a "
        "genome, or each "
        "sample#haplotype# prefix if all names have one. Files are FASTA, FASTQ, SAM, BAM or CRAM, plain or "
        "compressed with gzip, BGZF, zstd, xz or bzip2; '-' is standard input.\n"
        "An INPUT that is an index stands for its genomes, so this also adds genomes to an index, merges "
        "indexes, changes the kind and upgrades an old file. INDEX may be one of the inputs. Where they are "
        "not given, the kind, the strands, the alphabet, the speed and the options of lz follow the first "
        "index.\n"
        "DNA is told from protein by its letters. In DNA, case is ignored, U matches T, and N or any other "
        "letter matches nothing. 'rlcst extract' gives every record back as it came.\n"
        "The commands screen, markers, mummer, smems, ms and tree need the default kind of index, and graph "
        "needs --kind cdawg.\n"
        "INDEX is replaced only when the new index is complete. The closing line gives n, the length of the "
        "indexed text, and r, the number of runs in its BWT, which grows with what is distinct in it.",
    .examples = "rlcst build -o strains.rlcst genomes/*.fa.gz\n"
                "rlcst build -o cohort.rlcst --list genomes.txt --max-memory 8G -t 4\n"
                "rlcst build -o strains.rlcst strains.rlcst new/*.fa.gz --exclude retracted.txt\n"
                "rlcst build -o panel.rlcst --reference ref.fa --vcf phased.vcf.gz",
    .options = options,
    .shared = SHARED_THREADS | SHARED_SEQUENCES | SHARED_LIST | SHARED_STRANDS,
    .max_operands = ANY_NUMBER,
    .run = run,
};
