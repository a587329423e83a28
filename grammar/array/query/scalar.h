/* The searches inside a node, in plain C. avx2.h and avx512.h have their vector twins. */
#ifndef GRAMMAR_ARRAY_QUERY_SCALAR_H
#define GRAMMAR_ARRAY_QUERY_SCALAR_H

#include "grammar/array/node.h"

/* The children that end at or before `offset`. */
static ALWAYS_INLINE unsigned scalar_count_ends_upto(const list_node *node, uint64_t offset) {
    unsigned count = 0;
    for (unsigned step = NODE_MAX_CHILDREN / 2; step > 0; step /= 2) {
        unsigned probe = (unsigned)min_u64(count + step, node->children);
        count = list_end_after(node, probe) <= offset ? probe : count;
    }
    return list_end_after(node, node->children) <= offset ? node->children : count;
}

/* Set bits number `skip` and `skip + 1` of a word, alone. */
static ALWAYS_INLINE uint64_t scalar_two_set_bits(uint64_t word, unsigned skip) {
    for (; skip > 0; skip--)
        word &= word - 1;
    uint64_t later = word & (word - 1);
    return word ^ (later & (later - 1));
}

/* A bit for each of the first `count` packed fields, at most 63, that is below `bound`. */
static ALWAYS_INLINE uint64_t scalar_fields_below(const uint8_t *fields, unsigned width, unsigned count,
                                                  uint64_t bound) {
    uint64_t below = 0;
    for (unsigned i = 0; i < count; i++)
        below |= (uint64_t)(bits_get(fields, i * width, width) < bound) << i;
    return below;
}

/* The least of the fields [from, to), which are not none. */
static ALWAYS_INLINE uint64_t scalar_least_field(const uint8_t *fields, unsigned width, unsigned from,
                                                 unsigned to) {
    uint64_t least = UINT64_MAX;
    for (unsigned i = from; i < to; i++)
        least = min_u64(least, bits_get(fields, i * width, width));
    return least;
}

/* Writes `count` fields from number `first` on, each plus `base`. */
static ALWAYS_INLINE void scalar_unpack_fields(const uint8_t *fields, unsigned width, uint64_t first,
                                               uint64_t count, uint64_t base, uint64_t *out) {
    for (uint64_t i = 0; i < count; i++)
        out[i] = base + bits_get(fields, (first + i) * width, width);
}

#endif
