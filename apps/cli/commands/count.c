/* rlcst count: how often each pattern occurs, in all or in each genome. */
#include "apps/cli/input/patterns.h"
#include "apps/cli/io/matrix.h"
#include "apps/cli/io/report.h"

static pattern_settings settings = PATTERN_SETTINGS_INIT;

enum { SHOW_TOTAL, SHOW_GENOMES, SHOW_MATRIX };
static int shown;
static bool presence;

static const option options[] = {
    PATTERN_OPTIONS(settings),
    {0, "genomes", NULL, "add a column with the number of genomes that have a hit", .choice = &shown,
     .constant = SHOW_GENOMES},
    {0, "per-genome", NULL, "write a matrix with a column of counts for each genome", .choice = &shown,
     .constant = SHOW_MATRIX},
    {0, "presence", NULL, "write that matrix with 1 for any number of hits", .flag = &presence},
    {0}};

static rlcst_status count_batch(pattern_batch *batch, rlcst_error *error) {
    rlcst_status status =
        rlcst_count_hits(batch->index, batch->patterns, batch->count, batch->options, batch->counts, error);
    for (size_t i = 0; status == RLCST_OK && i < batch->count; i++) {
        output_name(&batch->lines, batch->names[i]);
        output_char(&batch->lines, '\t');
        output_field(&batch->lines, batch->counts[i], '\n');
    }
    return status;
}

static void write_cell(output *out, uint64_t hits, const void *context) {
    (void)context;
    output_number(out, presence ? 1 : hits);
}

static rlcst_status tally_pattern(pattern_batch *batch, size_t number, rlcst_error *error) {
    const rlcst_pattern *pattern = &batch->patterns[number];
    const rlcst_share *shares;
    size_t count;
    rlcst_status status = rlcst_tally_pattern(batch->tally, pattern->letters, pattern->length, batch->options,
                                              &shares, &count, error);
    if (status != RLCST_OK)
        return status;
    batch->counts[number] = 0;
    for (size_t i = 0; i < count; i++)
        batch->counts[number] += shares[i].count;
    output *out = &batch->lines;
    output_name(out, batch->names[number]);
    if (shown == SHOW_MATRIX) {
        matrix_write_cells(out, batch->index, shares, count, write_cell, NULL);
    } else {
        output_char(out, '\t');
        output_field(out, batch->counts[number], '\t');
        output_field(out, count, '\n');
    }
    return batch_flush(batch, error);
}

static rlcst_status tally_batch(pattern_batch *batch, rlcst_error *error) {
    rlcst_status status = batch->tally ? RLCST_OK : rlcst_tally_create(batch->index, &batch->tally, error);
    for (size_t i = 0; status == RLCST_OK && i < batch->count; i++)
        status = tally_pattern(batch, i, error);
    return status;
}

static void write_head(invocation *call) {
    if (shown == SHOW_MATRIX)
        matrix_write_head(call->out, call->index);
    for (uint64_t genome = 0; presence && genome < rlcst_genome_count(call->index); genome++) {
        if (strchr(rlcst_genome_name(call->index, genome), ' ')) {
            report_warning(NULL, "a genome's name has a space, which pyseer takes for the end of a column; "
                                 "'rlcst build --list FILE --named' gives other names");
            return;
        }
    }
}

static rlcst_status run(invocation *call) {
    if (presence && shown == SHOW_GENOMES)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "--presence writes a matrix, which has no place for --genomes");
    shown = presence ? SHOW_MATRIX : shown;
    return answer_patterns(call, &settings, shown == SHOW_TOTAL ? 0 : RLCST_PART_SA, write_head,
                           shown == SHOW_TOTAL ? count_batch : tally_batch);
}

const command count_command = {
    .name = "count",
    .summary = "count the occurrences of patterns",
    .task = "Look for sequences in the genomes",
    .operands = PATTERN_OPERANDS,
    .strands = "the forward one, or both with -b or in an index built with -b. The contigs of a draft lie "
               "either way round, so drafts need -b.",
    .description = "Writes a line for each pattern, with the number of hits that locate would list:\n"
                   "  name  count\n"
                   "--per-genome writes a header of '#name' and the genomes' names instead, and then a row "
                   "for each pattern. "
                   "pandas, R, pyseer's --pres and 'rlcst plot' read it as it is.\n" PATTERN_DESCRIPTION,
    .examples = "rlcst count strains.rlcst -p GATTACA\n"
                "rlcst count -b -k 1 strains.rlcst primers.fa\n"
                "rlcst count -b --per-genome --presence strains.rlcst probes.fa > probes.tsv\n"
                "rlcst count -d --circular plasmid.fa -p GGYRCC",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
