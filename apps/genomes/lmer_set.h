/* A window is a stretch of consecutive l-mers of a query, few enough that a set of them is one integer. */
#ifndef APPS_GENOMES_LMER_SET_H
#define APPS_GENOMES_LMER_SET_H

#include "support/base/bits.h"

enum { WINDOW_LMERS = 128 };

/* Bit i stands for the l-mer that starts at letter i of the window. */
__extension__ typedef unsigned __int128 lmer_set;

static inline unsigned lmer_set_size(lmer_set set) {
    return count_bits((uint64_t)set) + count_bits((uint64_t)(set >> 64));
}

/* The l-mers from `first` to `last`, both included. */
static inline lmer_set lmer_set_of(unsigned first, unsigned last) {
    return ((lmer_set)2 << last) - ((lmer_set)1 << first);
}

/* One strand of a window. */
typedef struct window_strand {
    unsigned lmers;
    bool reverse;
} window_strand;

/* lmer_set_of for l-mers that are numbered along that strand. */
static inline lmer_set lmer_set_on(window_strand strand, unsigned first, unsigned last) {
    return strand.reverse ? lmer_set_of(strand.lmers - 1 - last, strand.lmers - 1 - first)
                          : lmer_set_of(first, last);
}

#endif
