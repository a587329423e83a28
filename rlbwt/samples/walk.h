/* Reading the text backwards by LF, from the rows of evenly spaced positions. */
#ifndef RLBWT_WALK_H
#define RLBWT_WALK_H

#include "rlbwt/rlbwt.h"

/* Item i is the row of position min(i * 2^shift, n - 1). */
typedef struct row_samples {
    packed rows;
    unsigned shift;
} row_samples;

static inline uint64_t row_sample_count(uint64_t length, unsigned shift) {
    return ((length - 2) >> shift) + 2;
}

/* Takes a shift and then the rows. The span fails unless their number suits the BWT. */
row_samples row_samples_take(span *in, const rlbwt *bwt);

/* A walk at the sampled position `sample`. */
rlbwt_cursor row_sample_cursor(const row_samples *samples, const rlbwt *bwt, uint64_t sample);

/* Letters that end before the last terminator, in O(length + 2^shift) time. The ranges between samples are
 * walked side by side. */
void walk_extract(const row_samples *samples, const rlbwt *bwt, uint64_t position, size_t length,
                  uint8_t *letters);

#endif
