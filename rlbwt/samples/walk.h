/* ISA and the text by steps of LF, from the rows of evenly spaced positions. */
#ifndef RLBWT_SAMPLES_WALK_H
#define RLBWT_SAMPLES_WALK_H

#include "rlbwt/bwt.h"

/* Item i is the row of position min(i * 2^shift, n - 1). */
typedef struct row_samples {
    packed rows;
    unsigned shift;
} row_samples;

static inline uint64_t row_sample_count(uint64_t length, unsigned shift) {
    return ((length - 2) >> shift) + 2;
}

/* Takes a shift and then the rows. The span fails unless their number suits the text's length. */
row_samples row_samples_take(span *in, uint64_t length);

/* A walk at the sampled position `sample`. */
bwt_cursor row_sample_cursor(const row_samples *samples, const bwt_view *bwt, uint64_t sample);

/* A row that is yet to be found: some LF steps from a known one. The steps are counted from this bit up. */
enum { WALK_STEPS_SHIFT = 48 };

/* The walk to the row of a position, for a shift below 16. */
static inline uint64_t row_samples_walk(const row_samples *samples, const bwt_view *bwt, uint64_t position) {
    uint64_t sample = (position + low_mask(samples->shift)) >> samples->shift;
    uint64_t steps = min_u64(sample << samples->shift, bwt->column.length - 1) - position;
    return steps << WALK_STEPS_SHIFT | packed_get(&samples->rows, sample);
}

/* The row at which a walk ends. */
uint64_t walk_one(const bwt_view *bwt, uint64_t walk);

/* Replaces walks by their rows. They are taken side by side, and a walk that is one step longer than the next
 * in the array costs only that step. */
void walk_many(const bwt_view *bwt, uint64_t *walks, size_t count);

/* Letters that end before the last terminator, in O(length + 2^shift) time. The ranges between samples are
 * walked side by side. */
void walk_extract(const row_samples *samples, const bwt_view *bwt, uint64_t position, size_t length,
                  uint8_t *letters);

#endif
