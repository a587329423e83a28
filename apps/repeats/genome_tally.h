/* The occurrences in each genome among the rows of one repeat after another. */
#ifndef APPS_REPEATS_GENOME_TALLY_H
#define APPS_REPEATS_GENOME_TALLY_H

#include "apps/common/analysis_tree.h"

/* The counts of some rows. It goes on to the next repeat by dropping and adding the rows that differ, so that
 * the nested repeats of a homopolymer or a tandem repeat cost linear time in all. */
typedef struct genome_tally {
    rlcst_node rows;
    uint64_t *counts;
    uint64_t genomes, crowded; /* how many have a count above 0, and above max_per_genome */
    uint64_t *touched;         /* the genomes to clear, unless there have been too many to list */
    uint64_t touched_count;
} genome_tally;

/* Repeats of very different counts alternate, so each thread has a tally for each order of magnitude. */
typedef struct genome_tallies {
    const analysis_tree *on;
    const rlcst_repeat_options *limits;
    genome_tally *items;
    uint64_t *cells;
    size_t per_thread;
} genome_tallies;

/* Whether `value` passes an upper limit, which is none if 0. */
static inline bool exceeds(uint64_t value, uint64_t limit) {
    return limit && value > limit;
}

/* What each thread's tallies take; 0 if genomes do not matter to the limits. */
uint64_t genome_tallies_bytes(const analysis_tree *on, const rlcst_repeat_options *limits);

/* Leaves `items` NULL if genomes do not matter. The caller frees the tallies, also after a failure. */
RLCST_MUST_CHECK rlcst_status genome_tallies_init(genome_tallies *all, const analysis_tree *on,
                                                  const rlcst_repeat_options *limits, rlcst_error *error);
void genome_tallies_free(genome_tallies *all);

/* Counts the rows of a node, or only as many as settle whether it is within the limits. *tally lasts until
 * the worker's next call. */
RLCST_MUST_CHECK rlcst_status genome_tallies_count(const genome_tallies *all, unsigned worker,
                                                   rlcst_node node, const genome_tally **tally,
                                                   rlcst_error *error);

static inline bool genome_tally_exceeds(const genome_tally *tally, const rlcst_repeat_options *limits) {
    return exceeds(tally->genomes, limits->max_genomes) || tally->crowded > 0;
}

#endif
