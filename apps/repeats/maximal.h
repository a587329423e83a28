/* The walk over maximal repeats that the analyses of repeats and multi-MUMs share. */
#ifndef APPS_REPEATS_MAXIMAL_H
#define APPS_REPEATS_MAXIMAL_H

#include "apps/repeats/genome_tally.h"
#include "support/base/ordered.h"
#include "support/base/rows.h"

typedef struct maximal_repeat {
    rlcst_node node;
    uint64_t length;
    const uint64_t *genome_counts; /* valid if the limits have with_genome_counts */
    ordered_task *task;            /* for the results */
} maximal_repeat;

typedef struct maximal_plan {
    const analysis_tree *on;
    /* The limits on length, count and genomes. A min_length of 0 lets in the root. The supermaximal kind
     * leaves out all other repeats. */
    const rlcst_repeat_options *limits;
    /* Appends whole results to the repeat's task, on any thread. */
    rlcst_status (*visit)(void *context, const maximal_repeat *repeat, rlcst_error *error);
    rlcst_status (*deliver)(void *context, span results, rlcst_error *error); /* as in ordered_plan */
    void *context;
} maximal_plan;

/* Needs LCP, and SA for limits on genomes. Repeats come in the order of the first run border inside each, and
 * the longer first where that is the same. */
RLCST_MUST_CHECK rlcst_status maximal_walk(const maximal_plan *plan, rlcst_error *error);

/* The child of a repeat that starts in `row`; empty if that is the repeat's end. */
static inline rlcst_node maximal_child(const rlcst_tree *tree, const maximal_repeat *repeat, uint64_t row) {
    if (row + 1 >= repeat->node.hi)
        return (rlcst_node){row, repeat->node.hi};
    uint64_t end = rlcst_nsv_below(tree, row, repeat->length + 1);
    return (rlcst_node){row, min_u64(max_u64(end, row + 1), repeat->node.hi)};
}

#endif
