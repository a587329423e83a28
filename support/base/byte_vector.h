/* Sixteen bytes at a time, in the compiler's vector type, which needs no choice of code at run time. A
 * comparison gives 255 in the lanes where it holds and 0 in the others. */
#ifndef SUPPORT_BASE_BYTE_VECTOR_H
#define SUPPORT_BASE_BYTE_VECTOR_H

#include "support/base/bits.h"

enum { LANE_COUNT = 16 };

typedef uint8_t byte_vector __attribute__((vector_size(LANE_COUNT)));

static inline byte_vector byte_vector_load(const void *bytes) {
    byte_vector loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* The first lane in which a comparison held, or LANE_COUNT. */
static inline unsigned byte_vector_first(byte_vector held) {
    uint64_t halves[2];
    memcpy(halves, &held, sizeof halves);
    if (!(halves[0] | halves[1]))
        return LANE_COUNT;
    return halves[0] ? lowest_bit(halves[0]) / 8 : 8 + lowest_bit(halves[1]) / 8;
}

#endif
