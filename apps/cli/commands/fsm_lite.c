/* rlcst fsm-lite: frequent strings with their genomes, with the flags and the lines of fsm-lite. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/memory.h"

#include <inttypes.h>

static struct {
    rlcst_frequent_options find;
    const char *list, *temporary;
    bool verbose;
} settings = {.find = RLCST_FREQUENT_OPTIONS_INIT};

static const option options[] = {
    {'l', "list", "FILE", "read the genomes that FILE lists as 'name path', one a line",
     .file = &settings.list},
    {'m', "min", "N", "report strings of at least N letters", .number = &settings.find.min_length,
     .least = 1},
    {'M', "max", "N", "report strings of at most N letters", .number = &settings.find.max_length, .least = 1},
    {'f', "freq", "N", "list a genome if it has the string N times or more",
     .number = &settings.find.min_count, .least = 1},
    {'s', "minsupp", "N", "report strings that list at least N genomes", .number = &settings.find.min_genomes,
     .least = 1},
    {'S', "maxsupp", "N", "report strings that occur in at most N genomes",
     .number = &settings.find.max_genomes, .least = 1},
    {0, "unitigs", NULL, "join the strings of -M letters that always occur together",
     .flag = &settings.find.unitigs},
    {'t', "tmp", "FILE", "ignored, since fsm-lite's temporary file is not needed",
     .text = &settings.temporary, .rare = true},
    {'v', "verbose", NULL, "also say when the input has been read", .flag = &settings.verbose, .rare = true},
    {0}};

/* Nearly all the output is " genome:1", so that is kept ready for each genome, and copied in whole words. */
enum { WORD = 16 };
typedef struct writer {
    output *out;
    output cells; /* in memory */
    size_t *starts;
    output tail; /* in memory: the last line after its string */
    uint64_t lines;
} writer;

static bool prepare_cells(writer *own, const rlcst_index *index) {
    uint64_t genomes = rlcst_genome_count(index);
    own->starts = memory_zeroed(genomes + 1, sizeof *own->starts);
    own->cells.terminal = own->out->terminal;
    for (uint64_t genome = 0; own->starts && genome < genomes; genome++) {
        output_char(&own->cells, ' ');
        output_name(&own->cells, rlcst_genome_name(index, genome));
        output_text(&own->cells, ":1");
        own->starts[genome + 1] = own->cells.size;
    }
    output_bytes(&own->cells, (const char[WORD]){0}, WORD);
    return own->starts != NULL;
}

static void format_tail(writer *own, const rlcst_frequent_string *string) {
    output *tail = &own->tail;
    tail->size = 0;
    output_text(tail, " |");
    for (const rlcst_share *share = string->shares; share < string->shares + string->count; share++) {
        size_t start = own->starts[share->genome], size = own->starts[share->genome + 1] - start;
        const char *cell = own->cells.bytes + start;
        char *room = output_reserve(tail, size + WORD);
        for (size_t at = 0; at < size; at += WORD)
            memcpy(room + at, cell + at, WORD);
        tail->size += size;
        if (share->count != 1) {
            tail->size--;
            output_number(tail, share->count);
        }
    }
    output_char(tail, '\n');
}

static int write_line(void *context, const rlcst_frequent_string *string) {
    writer *own = context;
    if (!string->same_shares)
        format_tail(own, string);
    output_bytes(own->out, string->letters, string->length);
    output_bytes(own->out, own->tail.bytes, own->tail.size);
    own->lines++;
    return 0;
}

static rlcst_status check_usage(const invocation *call) {
    const rlcst_frequent_options *find = &settings.find;
    if (!settings.list && call->operand_count == 0)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "too few arguments: expected -l LIST or INPUT...");
    if (find->min_length > find->max_length)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "-m %" PRIu64 " is greater than -M %" PRIu64,
                    find->min_length, find->max_length);
    if (find->min_genomes > find->max_genomes)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "-s %" PRIu64 " is greater than -S %" PRIu64,
                    find->min_genomes, find->max_genomes);
    return RLCST_OK;
}

static rlcst_status load(invocation *call) {
    call->list = settings.list;
    call->named = settings.list != NULL;
    call->build.both_strands = true;
    call->unused_parts = RLCST_PART_ISA;
    rlcst_status status = load_collection(call, call->operands, call->operand_count,
                                          RLCST_PART_SA | RLCST_PART_LCP | RLCST_PART_TEXT);
    if (status != RLCST_OK)
        return status;
    if (settings.verbose)
        report_summary("read %" PRIu64 " genomes with %" PRIu64 " records in %.1f s",
                       rlcst_genome_count(call->index), rlcst_record_count(call->index), report_seconds());
    if (rlcst_alphabet_of(call->index) == RLCST_ALPHABET_DNA &&
        !(call->tree && rlcst_has_both_strands(call->index)))
        report_summary(
            "building a tree of both strands first; an index from 'rlcst build -b' saves this time");
    return RLCST_OK;
}

static rlcst_status run(invocation *call) {
    rlcst_status status = check_usage(call);
    if (status == RLCST_OK)
        status = load(call);
    if (status != RLCST_OK)
        return status;
    settings.find.threads = call->threads;
    settings.find.max_memory = call->build.max_memory;
    settings.find.progress = report_progress;
    writer own = {.out = call->out};
    status = prepare_cells(&own, call->index)
                 ? rlcst_frequent_strings(call->index, &settings.find, write_line, &own, call->error)
                 : fail_memory(call->error);
    if (status == RLCST_ERROR_UNSUPPORTED && call->operand_count)
        error_prefix(call->error, call->operands[0]);
    if (status == RLCST_OK) {
        output_flush(call->out);
        report_summary("strings among %" PRIu64 " genomes: %" PRIu64, rlcst_genome_count(call->index),
                       own.lines);
    }
    output_free(&own.cells);
    output_free(&own.tail);
    free(own.starts);
    return status;
}

const command fsm_lite_command = {
    .name = "fsm-lite",
    .summary = "list strings with the genomes that have them, as fsm-lite does",
    .operands = "[INPUT...]",
    .strands = "both, however the index was built.",
    .description =
        "The genomes come from -l, or from INPUT, which is one index or sequence files. An index from 'rlcst "
        "build -b' is the fastest. The strings are the maximal repeats of both strands with at least -m and "
        "fewer than -M letters, and those of exactly -M letters that occur twice or more. Of a string and "
        "its "
        "reverse complement, the one that is later in the alphabet gets a line, which pyseer reads:\n"
        "  STRING | genome:count genome:count ...\n"
        "Counts cover both strands. N matches nothing. As in fsm-lite, -t does not set the threads; "
        "--threads "
        "does.",
    .examples = "rlcst fsm-lite -l genomes.list -s 6 -S 610 -o strings.txt.gz\n"
                "rlcst fsm-lite -m 31 -M 31 --unitigs strains.rlcst > unitigs.txt",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 0,
    .max_operands = ANY_NUMBER,
    .run = run,
};
