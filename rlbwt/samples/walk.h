/* Reading the text backwards by LF, from the rows of evenly spaced positions. */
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

/* Takes a shift and then the rows. The span fails unless their number suits the BWT. */
row_samples row_samples_take(span *in, const bwt_view *bwt);

/* A walk at the sampled position `sample`. */
bwt_cursor row_sample_cursor(const row_samples *samples, const bwt_view *bwt, uint64_t sample);

/* Letters that end before the last terminator, in O(length + 2^shift) time. The ranges between samples are
 * walked side by side. */
void walk_extract(const row_samples *samples, const bwt_view *bwt, uint64_t position, size_t length,
                  uint8_t *letters);

#endif
