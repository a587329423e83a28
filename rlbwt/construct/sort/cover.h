/* A difference cover: a sample of positions, the same in each period, such that any two positions move onto
 * samples together in less than a period. Once the samples' suffixes are ranked, that bounds the cost of
 * comparing any two suffixes (Burkhardt and Kärkkäinen, 2003). */
#ifndef RLBWT_CONSTRUCT_SORT_COVER_H
#define RLBWT_CONSTRUCT_SORT_COVER_H

#include "support/base/bits.h"

enum { COVER_LEAST_PERIOD = 64, COVER_MOST_PERIOD = 4096, COVER_MOST_MARKS = 82 };

typedef struct cover {
    unsigned period, shift; /* the period is 2^shift */
    unsigned mark_count;
    uint16_t marks[COVER_MOST_MARKS];       /* the samples' places in a period, ascending */
    uint64_t bits[COVER_MOST_PERIOD / 64];  /* the same, as a bit for each place */
    uint8_t mark_at[COVER_MOST_PERIOD];     /* the number of the mark at such a place */
    uint16_t first_mark[COVER_MOST_PERIOD]; /* by distance, a mark that has another that far after it */
} cover;

/* `period` is a power of two within the bounds above. About sqrt(1.5 / period) of all positions are samples.
 */
void cover_init(cover *samples, unsigned period);

/* The samples in the periods that a text of that length reaches into. */
uint64_t cover_sample_count(unsigned period, uint64_t length);

/* How far two positions must move for both to be samples. */
static ALWAYS_INLINE uint64_t cover_distance(const cover *samples, uint64_t a, uint64_t b) {
    return (samples->first_mark[(b - a) & (samples->period - 1)] - a) & (samples->period - 1);
}

/* Samples are numbered in text order. */
static ALWAYS_INLINE uint64_t cover_number(const cover *samples, uint64_t position) {
    return (position >> samples->shift) * samples->mark_count +
           samples->mark_at[position & (samples->period - 1)];
}

#endif
