/* Scratch bits with rank in constant time. Every 256 bits follow a count of the ones before them, which takes
 * 1.25 bits a position where rlbwt/construct/sort/marks.h takes 2 for a faster rank. */
#ifndef SUPPORT_SUCCINCT_BIT_VECTOR_H
#define SUPPORT_SUCCINCT_BIT_VECTOR_H

#include "support/base/bits.h"
#include "support/base/memory.h"

enum { BIT_BLOCK_WORDS = 4, BIT_BLOCK_BITS = 64 * BIT_BLOCK_WORDS };

/* A vector is an array of these. It is released with free(). */
typedef struct bit_block {
    uint64_t before, words[BIT_BLOCK_WORDS];
} bit_block;

/* `length` zeros, or NULL if there is no memory. */
static inline bit_block *bit_vector_create(uint64_t length) {
    return memory_zeroed(length / BIT_BLOCK_BITS + 1, sizeof(bit_block));
}

static inline void bit_vector_set(bit_block *blocks, uint64_t i) {
    blocks[i / BIT_BLOCK_BITS].words[i % BIT_BLOCK_BITS / 64] |= (uint64_t)1 << i % 64;
}

/* Prepares for bit_vector_rank, after the last bit_vector_set. */
static inline void bit_vector_finish(bit_block *blocks, uint64_t length) {
    for (uint64_t i = 0, ones = 0; i <= length / BIT_BLOCK_BITS; i++) {
        blocks[i].before = ones;
        for (size_t word = 0; word < BIT_BLOCK_WORDS; word++)
            ones += count_bits(blocks[i].words[word]);
    }
}

/* The ones in [0, i), for i up to the length. */
static inline uint64_t bit_vector_rank(const bit_block *blocks, uint64_t i) {
    const bit_block *block = &blocks[i / BIT_BLOCK_BITS];
    uint64_t ones = block->before, whole = i % BIT_BLOCK_BITS / 64;
    for (uint64_t word = 0; word < whole; word++)
        ones += count_bits(block->words[word]);
    return ones + count_bits(block->words[whole] & low_mask(i % 64));
}

#endif
