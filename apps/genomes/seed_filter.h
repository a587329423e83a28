/* Rules out l-mers of a window at a fraction of the cost of matching it. A seed is a string that is just too
 * long to occur by chance, and one that occurs on neither strand rules out every l-mer around it. */
#ifndef APPS_GENOMES_SEED_FILTER_H
#define APPS_GENOMES_SEED_FILTER_H

#include "apps/genomes/lmer_set.h"

#include <rlcst/core.h>

typedef struct filtered_window {
    const char *strands[2]; /* folded; the second is NULL if the index holds both */
    unsigned lmers;
    unsigned least;    /* the window is given up once fewer l-mers are left */
    lmer_set possible; /* the filter takes l-mers out */
} filtered_window;

/* Looks only at the windows where it is likely to pay. */
void seed_filter(const rlcst_index *index, uint64_t length, filtered_window *windows, size_t count);

#endif
