/* A counter for each genome, and the list of those that are not 0. A bit marks each of those, so that listing
 * and clearing them costs little when they are few. */
#ifndef APPS_GENOMES_COUNTS_H
#define APPS_GENOMES_COUNTS_H

#include "support/base/bits.h"

#include <rlcst/genomes.h>

typedef struct genome_counts {
    uint64_t *counts, *marks;
    size_t mark_words;
    rlcst_share *shares; /* as genome_counts_take left them */
} genome_counts;

/* False without memory. Freeing is safe after that, and for a zeroed struct. */
RLCST_MUST_CHECK bool genome_counts_init(genome_counts *all, uint64_t genomes);
void genome_counts_free(genome_counts *all);

/* `amount` is not 0. */
static inline void genome_counts_add(genome_counts *all, uint64_t genome, uint64_t amount) {
    all->counts[genome] += amount;
    all->marks[genome / 64] |= (uint64_t)1 << genome % 64;
}

/* Lists the genomes that were counted to `least` or more in all->shares, in order, and returns how many. All
 * counters are then 0. */
size_t genome_counts_take(genome_counts *all, uint64_t least);

#endif
