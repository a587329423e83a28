/* An array of integers of one bit width, used in place. Stored as its count, its width, and the bits padded
 * to a multiple of 8 bytes. */
#ifndef SUPPORT_SUCCINCT_PACKED_H
#define SUPPORT_SUCCINCT_PACKED_H

#include "support/base/buffer.h"

typedef struct packed {
    const uint8_t *bytes;
    uint64_t count;
    unsigned width; /* 1 to BITS_MAX_WIDTH */
} packed;

static inline uint64_t packed_get(const packed *array, uint64_t i) {
    return bits_get(array->bytes, i * array->width, array->width);
}

static ALWAYS_INLINE void packed_prefetch(const packed *array, uint64_t i) {
    __builtin_prefetch(array->bytes + i * array->width / 8);
}

/* The width of an array whose values are at most `largest`. */
static inline unsigned packed_width(uint64_t largest) {
    return bit_width(largest | 1);
}

/* Appends an array of zeros and returns its bits, to be filled with bits_set before the next append. NULL if
 * the buffer has failed. */
uint8_t *packed_put_zeros(buffer *out, uint64_t count, unsigned width);

/* Appends values at the least width that holds them all. */
void packed_put(buffer *out, const uint64_t *values, uint64_t count);

/* Takes the next array of a span. After a failure it is empty. */
packed packed_take(span *in);

#endif
