/* SA from samples: the rows of every 2^shift-th text position are marked, and any other row steps back by LF
 * until it meets a mark. docs/format/samples.md has the bytes. */
#ifndef RLBWT_SAMPLES_MARKS_H
#define RLBWT_SAMPLES_MARKS_H

#include "rlbwt/bwt.h"

enum {
    MARK_BUCKET_ROWS = 256, /* so that a byte tells apart the rows of a bucket */
    MARK_MAX_SHIFT = 8,     /* beyond this the directory would outweigh the samples */
};

/* A view of a section; it owns nothing. With a shift of 0 it is the plain array, and has `positions` alone.
 */
typedef struct marked_rows {
    const bwt_view *bwt;
    unsigned shift;
    packed positions;    /* of the marked rows, in row order, each divided by 2^shift */
    packed directory;    /* the marks before each bucket, and then all of them */
    const uint8_t *lows; /* each mark's row in its bucket */
} marked_rows;

/* The BWT need not be open yet. With `check`, the span fails unless every search of the marks stays within
 * them. */
marked_rows marks_take(span *in, const bwt_view *bwt, uint64_t length, bool check);

/* SA of rows below n. A damaged file may give any value, but in bounded time. */
uint64_t marks_position(const marked_rows *marks, uint64_t row);
void marks_positions(const marked_rows *marks, const uint64_t *rows, size_t count, uint64_t *positions);
void marks_range(const marked_rows *marks, uint64_t first, uint64_t count, uint64_t *positions);

#endif
