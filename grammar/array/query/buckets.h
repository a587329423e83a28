/* Searches in a tree of minima. One of portable.h, avx2.h and avx512.h is included first. */
#ifndef GRAMMAR_ARRAY_QUERY_BUCKETS_H
#define GRAMMAR_ARRAY_QUERY_BUCKETS_H

#include "support/succinct/minima_tree.h"

#define NO_SLOT UINT64_MAX

typedef enum direction { LEFTWARDS, RIGHTWARDS } direction;

/* The bits from `edge` on, or those before it. */
static ALWAYS_INLINE uint64_t bits_beyond(uint64_t bits, uint64_t edge, direction way) {
    uint64_t before = low_mask((unsigned)min_u64(edge, 63));
    return bits & (way == RIGHTWARDS ? ~before : before);
}

/* The nearest of those that is set. */
static ALWAYS_INLINE uint64_t nearest_bit(uint64_t bits, uint64_t edge, direction way) {
    bits = bits_beyond(bits, edge, way);
    if (!bits)
        return NO_SLOT;
    return way == RIGHTWARDS ? lowest_bit(bits) : highest_bit(bits);
}

/* The nearest entry of a group in the tree of minima that is below the threshold. */
static ALWAYS_INLINE uint64_t entry_below(const packed *level, uint64_t group, uint64_t edge,
                                          uint64_t threshold, direction way) {
    uint64_t first = group * MINIMA_FANOUT;
    uint64_t below = fields_below(level->bytes + first / 8 * level->width, level->width,
                                  (unsigned)min_u64(MINIMA_FANOUT, level->count - first),
                                  min_u64(threshold, low_mask(level->width)));
    uint64_t entry = nearest_bit(below, edge, way);
    return entry == NO_SLOT ? NO_SLOT : first + entry;
}

/* The nearest other bucket that holds a value below the threshold. */
static ALWAYS_INLINE uint64_t bucket_below(const minima_tree *tree, uint64_t bucket, uint64_t threshold,
                                           direction way) {
    unsigned level = 0;
    uint64_t found;
    while ((found = entry_below(&tree->least[level], bucket / MINIMA_FANOUT,
                                bucket % MINIMA_FANOUT + (way == RIGHTWARDS), threshold, way)) == NO_SLOT) {
        if (++level == tree->levels)
            return NO_SLOT;
        bucket /= MINIMA_FANOUT;
    }
    while (level-- > 0)
        found =
            entry_below(&tree->least[level], found, way == RIGHTWARDS ? 0 : MINIMA_FANOUT, threshold, way);
    return found;
}

/* The least of `least` and the entries [from, to) of one group in the tree of minima. */
static ALWAYS_INLINE uint64_t least_in_group(const packed *level, uint64_t from, uint64_t to,
                                             uint64_t least) {
    if (from >= to)
        return least;
    uint64_t first = from / MINIMA_FANOUT * MINIMA_FANOUT;
    uint64_t found = least_field(level->bytes + first / 8 * level->width, level->width,
                                 (unsigned)(from - first), (unsigned)(to - first));
    return found == low_mask(level->width) ? least : min_u64(least, found);
}

/* The same for the buckets strictly between two. */
static ALWAYS_INLINE uint64_t least_between_buckets(const minima_tree *tree, uint64_t left, uint64_t right,
                                                    uint64_t least) {
    const packed *level = tree->least;
    for (; left / MINIMA_FANOUT != right / MINIMA_FANOUT;
         level++, left /= MINIMA_FANOUT, right /= MINIMA_FANOUT) {
        least = least_in_group(level, left + 1, (left / MINIMA_FANOUT + 1) * MINIMA_FANOUT, least);
        least = least_in_group(level, right / MINIMA_FANOUT * MINIMA_FANOUT, right, least);
    }
    return least_in_group(level, left + 1, right, least);
}

#endif
