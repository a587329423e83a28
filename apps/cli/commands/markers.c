/* rlcst markers: the regions that some genomes have and the others lack. */
#include "apps/cli/input/genome_names.h"
#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/bits.h"
#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/sequence/name_list.h"

#include <inttypes.h>
#include <stdio.h>

static struct {
    rlcst_marker_options find;
    const char *targets, *others, *on;
    bool fasta;
} settings = {.find = RLCST_MARKER_OPTIONS_INIT};

static const option options[] = {
    {0, "targets", "FILE", "the genomes that markers are in, one a line", .file = &settings.targets},
    {0, "others", "FILE", "the genomes that they are not in (default: all the rest)",
     .file = &settings.others},
    {'l', "length", "N", "compare strings of N letters", .number = &settings.find.length, .least = 1},
    {0, "min-targets", "N", "at least N targets have each l-mer (default: all)",
     .number = &settings.find.min_targets, .least = 1},
    {0, "max-others", "N", "at most N others have each l-mer (default: 0)",
     .number = &settings.find.max_others},
    {0, "min-length", "N", "report markers of at least N letters", .number = &settings.find.min_length},
    {0, "on", "GENOME", "search this genome instead of the first target", .text = &settings.on},
    {0, "fasta", NULL, "write the letters instead of BED", .flag = &settings.fasta},
    {0}};

/* The genomes that a file names. */
typedef struct group {
    const char *path; /* NULL if there is no such file */
    name_list names;
    uint64_t *genomes;
} group;

static rlcst_status read_group(group *own, rlcst_error *error) {
    rlcst_status status = own->path ? name_list_read(&own->names, own->path, error) : RLCST_OK;
    if (status == RLCST_OK && own->path && own->names.count == 0)
        return FAIL(error, RLCST_ERROR_INPUT, "%s: names no genome", file_title(own->path));
    return status;
}

static rlcst_status find_group(group *own, const invocation *call) {
    own->genomes = memory_array(own->names.count, sizeof *own->genomes);
    rlcst_status status = own->genomes ? RLCST_OK : fail_memory(call->error);
    for (size_t i = 0; status == RLCST_OK && i < own->names.count; i++)
        status = genome_named(call->index, own->names.names[i], file_title(own->path), &own->genomes[i],
                              call->error);
    return status;
}

static void free_group(group *own) {
    name_list_free(&own->names);
    free(own->genomes);
}

typedef struct writer {
    const invocation *call;
    uint64_t markers, letters;
    rlcst_status status; /* of extracting letters */
    rlcst_error error;
} writer;

/* The name is a region, as 'rlcst extract' takes and writes it. */
static void write_fasta(writer *own, const rlcst_region *marker) {
    enum { LETTERS_AT_ONCE = 1 << 16 };
    output *out = own->call->out;
    output_char(out, '>');
    output_name(out, rlcst_record_name(own->call->index, marker->record));
    output_char(out, ':');
    output_field(out, marker->start + 1, '-');
    output_field(out, marker->end, '\n');
    for (uint64_t at = marker->start; own->status == RLCST_OK && at < marker->end; at += LETTERS_AT_ONCE) {
        size_t length = min_u64(marker->end - at, LETTERS_AT_ONCE);
        own->status = rlcst_extract(own->call->index, marker->record, at, length, output_reserve(out, length),
                                    &own->error);
        out->size += own->status == RLCST_OK ? length : 0;
    }
    output_char(out, '\n');
}

static int write_marker(void *context, const rlcst_region *marker) {
    writer *own = context;
    output *out = own->call->out;
    own->markers++;
    own->letters += marker->end - marker->start;
    if (settings.fasta) {
        write_fasta(own, marker);
        return own->status != RLCST_OK;
    }
    output_name(out, rlcst_record_name(own->call->index, marker->record));
    output_char(out, '\t');
    output_field(out, marker->start, '\t');
    output_field(out, marker->end, '\n');
    return 0;
}

static void warn_of_no_markers(const rlcst_marker_limits *limits) {
    const char *const flags[] = {"min-targets", "max-others", "min-length"};
    const uint64_t values[] = {limits->min_targets, limits->max_others, limits->min_length};
    output text = {0};
    output_text(&text, "no marker was found");
    size_t offered = 0;
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (values[i] != RLCST_NONE)
            output_format(&text, "%s --%s %" PRIu64, offered++ ? ", or with" : "; there would be one with",
                          flags[i], values[i]);
    if (limits->min_targets == RLCST_NONE)
        output_text(&text, "; no value of --min-targets would find one, but another -l or --on might");
    output_char(&text, '\0');
    report_warning(NULL, text.bytes);
    output_free(&text);
}

static rlcst_status search(invocation *call, const group *targets, const group *others) {
    settings.find.threads = call->threads;
    settings.find.max_memory = call->build.max_memory;
    settings.find.progress = report_progress;
    writer own = {.call = call};
    rlcst_marker_limits limits;
    rlcst_status status =
        rlcst_markers(call->tree, &(rlcst_genome_group){targets->genomes, targets->names.count},
                      others->path ? &(rlcst_genome_group){others->genomes, others->names.count} : NULL,
                      &settings.find, write_marker, &own, &limits, call->error);
    if (own.status != RLCST_OK)
        return FAIL(call->error, own.status, "%s", own.error.message);
    if (status == RLCST_ERROR_UNSUPPORTED)
        error_prefix(call->error, call->operand_count ? call->operands[0] : call->list);
    if (status != RLCST_OK)
        return status;
    output_flush(call->out);
    report_summary("markers on %s: %" PRIu64 ", with %" PRIu64 " letters",
                   rlcst_genome_name(call->index, settings.find.on), own.markers, own.letters);
    if (own.markers == 0)
        warn_of_no_markers(&limits);
    return RLCST_OK;
}

static rlcst_status run(invocation *call) {
    if (!settings.targets)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--targets is needed: a file of genomes, one a line");
    group targets = {.path = settings.targets}, others = {.path = settings.others};
    call->unused_parts = RLCST_PART_ISA;
    /* The files are read before the input, which may take long. */
    rlcst_status status = read_group(&targets, call->error);
    if (status == RLCST_OK)
        status = read_group(&others, call->error);
    if (status == RLCST_OK)
        status = load_input(call, call->operands, call->operand_count,
                            RLCST_PART_SA | RLCST_PART_LCP | RLCST_PART_TEXT);
    if (status == RLCST_OK)
        status = find_group(&targets, call);
    if (status == RLCST_OK)
        status = find_group(&others, call);
    if (status == RLCST_OK)
        status = genome_named(call->index, settings.on ? settings.on : targets.names.names[0], "--on",
                              &settings.find.on, call->error);
    if (status == RLCST_OK)
        status = search(call, &targets, &others);
    free_group(&targets);
    free_group(&others);
    return status;
}

const command markers_command = {
    .name = "markers",
    .summary = "find the regions that some genomes have and the others lack",
    .operands = "INPUT...",
    .strands = "both, however the index was built.",
    .description =
        "INPUT is one index, or sequence files. An l-mer is l consecutive letters that are all A, C, G or T, "
        "and a genome has it if it occurs on either strand. It is specific if enough of the targets have it "
        "and few enough of the others. Each maximal run of consecutive specific l-mers on the first target "
        "is "
        "a marker, and a line of BED:\n"
        "  record  start  end\n"
        "Draft genomes have gaps, so among many targets set --min-targets a little below their number. If "
        "there "
        "is no marker, a warning gives the thresholds that would find one.",
    .examples = "rlcst markers --targets outbreak.txt strains.rlcst > markers.bed\n"
                "rlcst markers --targets r.txt --others s.txt --min-targets 36 --min-length 200 --fasta "
                "strains.rlcst",
    .options = options,
    .shared = SHARED_INPUT,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
