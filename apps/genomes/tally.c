/* The genomes under a node or a pattern. Occurrences are counted as they come, and none is kept. */
#include "apps/genomes/counts.h"
#include "apps/genomes/directory.h"
#include "support/base/memory.h"

#include <inttypes.h>

struct rlcst_tally {
    const rlcst_index *index;
    genome_directory directory;
    genome_counts counts;
};

rlcst_status rlcst_tally_create(const rlcst_index *index, rlcst_tally **tally, rlcst_error *error) {
    *tally = NULL;
    rlcst_tally *made = memory_zeroed(1, sizeof *made);
    if (!made)
        return fail_memory(error);
    made->index = index;
    rlcst_status status = genome_counts_init(&made->counts, rlcst_genome_count(index))
                              ? genome_directory_init(&made->directory, index, error)
                              : fail_memory(error);
    if (status == RLCST_OK)
        *tally = made;
    else
        rlcst_tally_free(made);
    return status;
}

void rlcst_tally_free(rlcst_tally *tally) {
    if (!tally)
        return;
    genome_directory_free(&tally->directory);
    genome_counts_free(&tally->counts);
    free(tally);
}

/* Clears the counters after a failure too, so that the tally stays fit for use. */
static rlcst_status hand_over(rlcst_tally *tally, rlcst_status status, const rlcst_share **shares,
                              size_t *count) {
    *shares = tally->counts.shares;
    *count = genome_counts_take(&tally->counts, status == RLCST_OK ? 1 : UINT64_MAX);
    return status;
}

static rlcst_status count_rows(rlcst_tally *tally, rlcst_node rows, rlcst_error *error) {
    if (!(rlcst_tree_parts(tally->directory.tree) & RLCST_PART_SA))
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the genomes under a node need a suffix tree with SA");
    if (rows.lo > rows.hi || rows.hi > rlcst_length(tally->index))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "[%" PRIu64 ", %" PRIu64 ") are not rows of the index",
                    rows.lo, rows.hi);
    uint64_t genomes[DIRECTORY_ROWS];
    while (rows.lo < rows.hi)
        for (size_t i = genome_directory_take(&tally->directory, &rows, genomes); i-- > 0;)
            genome_counts_add(&tally->counts, genomes[i], 1);
    return RLCST_OK;
}

rlcst_status rlcst_tally_node(rlcst_tally *tally, rlcst_node node, const rlcst_share **shares, size_t *count,
                              rlcst_error *error) {
    return hand_over(tally, count_rows(tally, node, error), shares, count);
}

static int count_hit(void *context, const rlcst_hit *hit) {
    rlcst_tally *tally = context;
    genome_counts_add(&tally->counts, rlcst_record_genome(tally->index, hit->place.record), 1);
    return 0;
}

rlcst_status rlcst_tally_pattern(rlcst_tally *tally, const char *pattern, size_t length,
                                 const rlcst_hit_options *options, const rlcst_share **shares, size_t *count,
                                 rlcst_error *error) {
    rlcst_pattern one = {pattern, length};
    return hand_over(tally, rlcst_locate_hits(tally->index, &one, 1, options, count_hit, tally, error),
                     shares, count);
}
