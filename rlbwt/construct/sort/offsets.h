/* An array of offsets into a text: 32 bits each while they fit, and 64 bits for longer texts. */
#ifndef RLBWT_CONSTRUCT_SORT_OFFSETS_H
#define RLBWT_CONSTRUCT_SORT_OFFSETS_H

#include "support/base/bits.h"
#include "support/base/memory.h"

/* `items` is released with free(). */
typedef struct offsets {
    void *items;
    bool wide;
} offsets;

static inline size_t offset_size(bool wide) {
    return wide ? sizeof(uint64_t) : sizeof(uint32_t);
}

/* `items` is NULL if there is no memory. */
static inline offsets offsets_create(uint64_t count, bool wide) {
    return (offsets){memory_array(count, offset_size(wide)), wide};
}

static ALWAYS_INLINE uint64_t offsets_get(offsets array, uint64_t i) {
    return array.wide ? ((const uint64_t *)array.items)[i] : ((const uint32_t *)array.items)[i];
}

static ALWAYS_INLINE void offsets_set(offsets array, uint64_t i, uint64_t value) {
    if (array.wide)
        ((uint64_t *)array.items)[i] = value;
    else
        ((uint32_t *)array.items)[i] = (uint32_t)value;
}

/* The same array from item `i` on. */
static ALWAYS_INLINE offsets offsets_from(offsets array, uint64_t i) {
    return (offsets){(char *)array.items + i * offset_size(array.wide), array.wide};
}

#endif
