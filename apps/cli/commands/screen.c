/* rlcst screen: how many of each query's l-mers each genome has. */
#include "apps/cli/input/query_batches.h"
#include "apps/cli/io/matrix.h"
#include "apps/cli/io/report.h"
#include "support/base/bits.h"

#include <inttypes.h>
#include <stdio.h>

enum { SHOW_LINES, SHOW_SUMMARY, SHOW_MATRIX };

static rlcst_screen_options settings = RLCST_SCREEN_OPTIONS_INIT;
static bool fraction_given;
static int shown;

static const option options[] = {
    {'l', "length", "N", "compare strings of N letters", .number = &settings.length, .least = 1},
    {0, "min-fraction", "F", "report the genomes that have this share of a query's l-mers",
     .fraction = &settings.min_fraction, .given = &fraction_given},
    {0, "summary", NULL, "write one line for each query", .choice = &shown, .constant = SHOW_SUMMARY},
    {0, "matrix", NULL, "write the fractions, with a column for each genome", .choice = &shown,
     .constant = SHOW_MATRIX},
    {0}};

typedef struct writer {
    invocation *call;
    const query_batch *batch;
    uint64_t queries, found, empty; /* all so far, those with a genome, and those without an l-mer */
} writer;

static void write_lines(const writer *own, const char *name, const rlcst_screened *result) {
    output *out = own->call->out;
    size_t name_length = strlen(name);
    for (size_t i = 0; i < result->count; i++) {
        output_data(out, name, name_length);
        output_char(out, '\t');
        output_name(out, rlcst_genome_name(own->call->index, result->shares[i].genome));
        output_char(out, '\t');
        output_field(out, result->shares[i].count, '\t');
        output_field(out, result->total, '\n');
    }
}

static void write_summary(const writer *own, const char *name, const rlcst_screened *result) {
    rlcst_share best = {0};
    for (size_t i = 0; i < result->count; i++)
        if (result->shares[i].count > best.count)
            best = result->shares[i];
    output *out = own->call->out;
    output_name(out, name);
    output_char(out, '\t');
    output_name(out, best.count ? rlcst_genome_name(own->call->index, best.genome) : "*");
    output_char(out, '\t');
    output_field(out, best.count, '\t');
    output_field(out, result->total, '\t');
    output_field(out, result->count, '\n');
}

/* To four places, but 0 and 1 only for none and for all. */
static void write_fraction(output *out, uint64_t found, const void *context) {
    enum { SCALE = 10000 };
    uint64_t total = ((const rlcst_screened *)context)->total;
    output_text(out, found == total ? "1" : "0.");
    if (found == total)
        return;
    uint64_t rest = min_u64(max_u64((found * SCALE + total / 2) / total, 1), SCALE - 1);
    for (uint64_t unit = SCALE / 10; rest > 0; rest %= unit, unit /= 10)
        output_char(out, (char)('0' + rest / unit));
}

static int write_result(void *context, const rlcst_screened *result) {
    writer *own = context;
    const char *name = own->batch->names[result->query];
    own->queries++;
    own->found += result->count > 0;
    own->empty += result->total == 0;
    if (shown == SHOW_MATRIX) {
        output_name(own->call->out, name);
        matrix_write_cells(own->call->out, own->call->index, result->shares, result->count, write_fraction,
                           result);
    } else {
        (shown == SHOW_SUMMARY ? write_summary : write_lines)(own, name, result);
    }
    return 0;
}

static rlcst_status screen_batch(void *context, const query_batch *batch, rlcst_error *error) {
    writer *own = context;
    own->batch = batch;
    settings.threads = batch->threads;
    return rlcst_screen(own->call->tree, batch->queries, batch->count, &settings, write_result, own, error);
}

static void report_outcome(const writer *own) {
    output_flush(own->call->out);
    if (own->empty > 0) {
        char message[200];
        snprintf(message, sizeof message,
                 "%" PRIu64 " of the queries had no %" PRIu64
                 " bases in a row, and so no l-mer; -l sets that length",
                 own->empty, settings.length);
        report_warning(NULL, message);
    }
    report_summary("%" PRIu64 " of %" PRIu64 " queries were found in a genome", own->found, own->queries);
}

static rlcst_status run(invocation *call) {
    if (shown == SHOW_MATRIX && !fraction_given)
        settings.min_fraction = 0;
    settings.max_memory = call->build.max_memory;
    call->unused_parts = RLCST_PART_ISA | RLCST_PART_TEXT;
    writer own = {.call = call};
    rlcst_status status = load_reference(call, RLCST_PART_SA | RLCST_PART_LCP);
    if (status != RLCST_OK)
        return status;
    /* No header is written for an index that cannot be screened. */
    status = screen_batch(&own, &(query_batch){.threads = 1}, call->error);
    if (status != RLCST_OK)
        error_prefix(call->error, call->operands[0]);
    if (status == RLCST_OK && shown == SHOW_MATRIX)
        matrix_write_head(call->out, call->index);
    if (status == RLCST_OK)
        status = for_each_query_batch(call, screen_batch, &own);
    if (status == RLCST_OK)
        report_outcome(&own);
    return status;
}

const command screen_command = {
    .name = "screen",
    .summary = "find the genomes that hold genes, plasmids or reads",
    .operands = "INDEX QUERIES...",
    .strands = "both, however the index was built.",
    .description =
        "An l-mer is l consecutive letters that are all A, C, G or T. A genome has it if it occurs on either "
        "strand, however the index was built. "
        "INDEX may also be a sequence file, and QUERIES is FASTA, FASTQ or BAM. Each genome that has enough "
        "of a query's l-mers, and at least one, is a line:\n"
        "  query  genome  found  total\n"
        "'total' is the number of the query's positions at which an l-mer starts, and 'found' the number of "
        "those whose l-mer the genome has. "
        "--summary keeps only the first of a query's lines with the most found, and adds a column with the "
        "number of its lines. Without any, the genome is '*'.\n"
        "--matrix writes a header of '#name' and the genomes' names, and then a row of found/total for each "
        "query. It shows every fraction unless --min-fraction is given. 'rlcst plot' draws it.",
    .examples = "rlcst screen strains.rlcst genes.fa\n"
                "rlcst screen --summary --min-fraction 0.5 strains.rlcst reads.fq.gz\n"
                "rlcst screen -l 21 --matrix strains.rlcst plasmids.fa > plasmids.tsv",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .run = run,
};
