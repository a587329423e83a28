/* A sorted sequence of integers in 2 + log(largest / count) bits each and a small directory, used in place
 * (Elias, 1974; Fano, 1971). Value i is split: its low bits are packed, and its high part h is a one at bit
 * h + i of a second array. docs/format/sequences.md gives the bytes. */
#ifndef SUPPORT_SUCCINCT_ELIAS_FANO_H
#define SUPPORT_SUCCINCT_ELIAS_FANO_H

#include "support/succinct/packed.h"

typedef struct elias_fano {
    uint64_t count, largest; /* no value is above `largest`, though none need reach it */
    unsigned low_width;
    const uint8_t *lows, *highs;
    packed marks[2]; /* where every 64th zero, and every 64th one, of `highs` lies */
} elias_fano;

enum { ELIAS_FANO_MARK_STEP = 64 };

static inline unsigned elias_fano_low_width(uint64_t count, uint64_t largest) {
    return highest_bit(largest / max_u64(count, 1) | 1);
}

/* One zero closes each possible high part. */
static inline uint64_t elias_fano_zeros(uint64_t largest, unsigned low_width) {
    return (largest >> low_width) + 1;
}

/* Fills a sequence at the end of a buffer, to which nothing else is appended in the meantime. */
typedef struct elias_fano_writer {
    buffer *out;
    uint64_t count, largest;
    unsigned low_width;
    uint8_t *lows, *highs; /* NULL if the buffer has failed */
} elias_fano_writer;

/* Each of the `count` values is then set once, in any order. They may repeat but not decrease, and are at
 * most `largest`, which is below 2^56. The bytes written are a multiple of 8. */
elias_fano_writer elias_fano_begin(buffer *out, uint64_t count, uint64_t largest);
void elias_fano_set(const elias_fano_writer *writer, uint64_t i, uint64_t value);
void elias_fano_end(const elias_fano_writer *writer);

/* The three calls above for an array. */
void elias_fano_put(buffer *out, const uint64_t *values, uint64_t count, uint64_t largest);

/* Takes the next sequence of a span. With `check`, the span fails unless the values are sorted, at most
 * `largest` and found by the directory; that takes linear time. After a failure the sequence is unusable. */
elias_fano elias_fano_take(span *in, bool check);

/* Value i, for i below the count. This and the searches take constant time where the values are spread
 * evenly, and logarithmic time at worst. */
uint64_t elias_fano_get(const elias_fano *sequence, uint64_t i);

/* How many values are less than `value`, which may be any number. */
uint64_t elias_fano_rank(const elias_fano *sequence, uint64_t value);

/* Whether the sequence holds `value`. Stores its rank either way. */
bool elias_fano_find(const elias_fano *sequence, uint64_t value, uint64_t *rank);

/* Reads the values in order, in constant time each on average. */
typedef struct elias_fano_cursor {
    const elias_fano *sequence;
    uint64_t index, bit; /* the next value, and a bit of `highs` after the ones before it */
} elias_fano_cursor;

/* `first` is at most the count. */
elias_fano_cursor elias_fano_from(const elias_fano *sequence, uint64_t first);

/* The cursor's index is below the count. */
uint64_t elias_fano_next(elias_fano_cursor *cursor);

#endif
