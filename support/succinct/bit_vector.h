/* Marked positions of a text under construction, with rank in one cache miss. */
#ifndef RLBWT_CONSTRUCT_SORT_MARKS_H
#define RLBWT_CONSTRUCT_SORT_MARKS_H

#include "support/base/bits.h"
#include "support/base/memory.h"

/* An array of these covers 64 positions each. It is released with free(). */
typedef struct marks {
    uint64_t bits, before;
} marks;

static inline uint64_t marks_size(uint64_t length) {
    return (length / 64 + 1) * sizeof(marks);
}

/* Covers the positions up to and including `length`. */
static inline marks *marks_create(uint64_t length) {
    return memory_zeroed(marks_size(length), 1);
}

static inline void marks_set(marks *all, uint64_t position) {
    all[position / 64].bits |= (uint64_t)1 << (position % 64);
}

static inline bool marks_get(const marks *all, uint64_t position) {
    return all[position / 64].bits >> (position % 64) & 1;
}

/* Prepares for marks_rank, after the last marks_set. Returns the number of marks. */
static inline uint64_t marks_count(marks *all, uint64_t length) {
    uint64_t count = 0;
    for (uint64_t i = 0; i <= length / 64; i++) {
        all[i].before = count;
        count += count_bits(all[i].bits);
    }
    return count;
}

/* The marks before `position`. */
static inline uint64_t marks_rank(const marks *all, uint64_t position) {
    return all[position / 64].before + count_bits(all[position / 64].bits & low_mask(position % 64));
}

static ALWAYS_INLINE void marks_prefetch(const marks *all, uint64_t position) {
    __builtin_prefetch(all + position / 64);
}

#endif
