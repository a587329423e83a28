/* Scratch bits with rank in one cache miss: every 64 bits lie beside the number of ones before them. */
#ifndef SUPPORT_SUCCINCT_BIT_VECTOR_H
#define SUPPORT_SUCCINCT_BIT_VECTOR_H

#include "support/base/bits.h"
#include "support/base/memory.h"

/* An array of these covers 64 positions each. It starts zeroed. */
typedef struct bit_vector {
    uint64_t bits, before;
} bit_vector;

/* The bytes that cover the positions up to and including `length`. */
static inline uint64_t bit_vector_size(uint64_t length) {
    return (length / 64 + 1) * sizeof(bit_vector);
}

static inline void bit_vector_set(bit_vector *all, uint64_t position) {
    all[position / 64].bits |= (uint64_t)1 << (position % 64);
}

/* Prepares for bit_vector_rank, after the last bit_vector_set. Returns the number of ones. */
static inline uint64_t bit_vector_finish(bit_vector *all, uint64_t length) {
    uint64_t count = 0;
    for (uint64_t i = 0; i <= length / 64; i++) {
        all[i].before = count;
        count += count_bits(all[i].bits);
    }
    return count;
}

/* The ones before `position`. */
static inline uint64_t bit_vector_rank(const bit_vector *all, uint64_t position) {
    return all[position / 64].before + count_bits(all[position / 64].bits & low_mask(position % 64));
}

static ALWAYS_INLINE void bit_vector_prefetch(const bit_vector *all, uint64_t position) {
    __builtin_prefetch(all + position / 64);
}

#endif
