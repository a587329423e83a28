/* The order of a packed text's suffixes: comparing two, and sorting as many as fit the cache. */
#ifndef RLBWT_CONSTRUCT_SORT_ORDER_H
#define RLBWT_CONSTRUCT_SORT_ORDER_H

#include "rlbwt/construct/sort/cover.h"
#include "rlbwt/construct/sort/packed_text.h"

typedef struct suffix_order {
    packed_text text;
    cover samples;
    /* Of the samples' suffixes, by the samples' numbers. While it has no bytes, suffixes that agree for a
     * whole period are ordered by position. */
    packed_text ranks;
} suffix_order;

typedef struct suffix {
    uint64_t key, position;
} suffix;

/* Whether the suffix at `a` comes before that at `b`. They are known to share `depth` symbols. */
bool suffix_is_less(const suffix_order *order, uint64_t a, uint64_t b, uint64_t depth);

/* Sorts suffixes of which only the positions are given. `scratch` has room for as many. */
void sort_suffixes(const suffix_order *order, suffix *suffixes, suffix *scratch, size_t count);

#endif
