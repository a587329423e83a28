/* Items whose size and fields are only known at run time, because they are as narrow as the input allows. */
#ifndef SUPPORT_SPILL_ITEM_H
#define SUPPORT_SPILL_ITEM_H

#include "support/base/bits.h"

/* An unsigned number of up to BITS_MAX_WIDTH bits, `offset` bits into an item. */
typedef struct item_field {
    unsigned offset, width;
} item_field;

/* Loads a whole word, which may reach past the item. */
static ALWAYS_INLINE uint64_t item_get(const void *item, item_field field) {
    return bits_get(item, field.offset, field.width);
}

/* ---- Words ----
 *
 * Many items are a few unsigned words of one size, from 1 to 7 bytes. Loads and stores move 8 bytes, so a
 * store overwrites what follows its word, and items are filled from left to right. */

static inline unsigned word_size_for(uint64_t largest) {
    return (bit_width(largest | 1) + 7) / 8;
}

static ALWAYS_INLINE uint64_t word_get(const uint8_t *words, size_t i, unsigned size) {
    return load_u64(words + i * size) & (UINT64_MAX >> (64 - 8 * size));
}

/* Of a word in two's complement. */
static ALWAYS_INLINE int64_t word_get_signed(const uint8_t *words, size_t i, unsigned size) {
    return (int64_t)(load_u64(words + i * size) << (64 - 8 * size)) >> (64 - 8 * size);
}

/* Returns the place of the next word. */
static ALWAYS_INLINE uint8_t *word_put(uint8_t *at, uint64_t value, unsigned size) {
    store_u64(at, value);
    return at + size;
}

/* Calls an inlined function whose last argument is a word size. That of most collections gets code of its
 * own, in which a word is a plain load. */
#define WITH_WORD_SIZE(size, function, ...)                                                                  \
    ((size) == 4 ? function(__VA_ARGS__, 4) : function(__VA_ARGS__, size))

/* Word `i` as a key, none of whose values is above `largest`. */
static inline item_field word_field(unsigned i, unsigned size, uint64_t largest) {
    return (item_field){8 * i * size, bit_width(largest)};
}

/* Exactly `size` bytes. Two moves that overlap are much faster than a call of memcpy. */
static ALWAYS_INLINE void item_copy(uint8_t *to, const uint8_t *from, size_t size) {
    if (size >= 8 && size <= 16) {
        memcpy(to, from, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    } else if (size > 16 && size <= 32) {
        memcpy(to, from, 16);
        memcpy(to + size - 16, from + size - 16, 16);
    } else if (size >= 4 && size < 8) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else if (size == 1) {
        *to = *from;
    } else {
        memcpy(to, from, size);
    }
}

#endif
