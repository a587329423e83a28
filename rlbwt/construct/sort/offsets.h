/* An array of offsets into a text: 32 bits each while they fit, and 64 bits for longer texts. */
#ifndef RLBWT_CONSTRUCT_SORT_OFFSETS_H
#define RLBWT_CONSTRUCT_SORT_OFFSETS_H

#include "rlbwt/construct/sort/pages.h"

/* It is released with pages_free on `memory`. */
typedef struct offsets {
    pages memory;
    bool wide;
} offsets;

static inline size_t offset_size(bool wide) {
    return wide ? sizeof(uint64_t) : sizeof(uint32_t);
}

/* Whether offsets up to `largest` take 64 bits. */
static inline bool offsets_are_wide(const job *work, uint64_t largest) {
    return largest > work->most.narrow_offset;
}

RLCST_MUST_CHECK static inline bool offsets_create(offsets *array, job *work, uint64_t count,
                                                   uint64_t largest) {
    *array = (offsets){.wide = offsets_are_wide(work, largest)};
    return pages_create(&array->memory, work, count, offset_size(array->wide));
}

static ALWAYS_INLINE void *offsets_at(const offsets *array, uint64_t i) {
    return (uint8_t *)array->memory.bytes + i * offset_size(array->wide);
}

static ALWAYS_INLINE uint64_t offsets_get(const offsets *array, uint64_t i) {
    return array->wide ? *(const uint64_t *)offsets_at(array, i) : *(const uint32_t *)offsets_at(array, i);
}

static ALWAYS_INLINE void offsets_set(const offsets *array, uint64_t i, uint64_t value) {
    if (array->wide)
        *(uint64_t *)offsets_at(array, i) = value;
    else
        *(uint32_t *)offsets_at(array, i) = (uint32_t)value;
}

#endif
