/* rlcst count: how often each pattern occurs. */
#include "apps/cli/input/patterns.h"

static pattern_settings settings = PATTERN_SETTINGS_INIT;

static const option options[] = {PATTERN_OPTIONS(settings), {0}};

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

static rlcst_status run(invocation *call) {
    /* Counting reads only the BWT, but a one-off index has at least one part. */
    return answer_patterns(call, &settings, RLCST_PART_SA, count_batch);
}

const command count_command = {
    .name = "count",
    .summary = "count the occurrences of patterns",
    .operands = PATTERN_OPERANDS,
    .description = "Writes a line for each pattern, with the number of hits that locate would list:\n"
                   "  name  count\n" PATTERN_DESCRIPTION,
    .examples = "rlcst count strains.rlcst -p GATTACA\n"
                "rlcst count -b -k 1 strains.rlcst primers.fa\n"
                "rlcst count -d --circular plasmid.fa -p GGYRCC",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
