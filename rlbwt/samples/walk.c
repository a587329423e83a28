#include "rlbwt/samples/walk.h"

enum { SIDE_BY_SIDE = 16 };

row_samples row_samples_take(span *in, const bwt_view *bwt) {
    uint64_t shift = span_u64(in);
    packed rows = packed_take(in);
    in->failed |=
        shift > BITS_MAX_WIDTH || rows.count != row_sample_count(bwt->column.length, (unsigned)shift);
    return (row_samples){rows, (unsigned)shift};
}

bwt_cursor row_sample_cursor(const row_samples *samples, const bwt_view *bwt, uint64_t sample) {
    return bwt_cursor_at(bwt, min_u64(packed_get(&samples->rows, sample), bwt->column.length - 1));
}

/* At the suffix that starts in `position`, on its way down to `goal`. */
typedef struct walker {
    bwt_cursor at;
    uint64_t position, goal;
} walker;

void walk_extract(const row_samples *samples, const bwt_view *bwt, uint64_t position, size_t length,
                  uint8_t *letters) {
    walker walkers[SIDE_BY_SIDE];
    size_t count = 0;
    for (uint64_t next = position; count > 0 || next < position + length;) {
        for (; count < SIDE_BY_SIDE && next < position + length; next = walkers[count++].position) {
            uint64_t sample = (next >> samples->shift) + 1;
            walkers[count] = (walker){row_sample_cursor(samples, bwt, sample),
                                      min_u64(sample << samples->shift, bwt->column.length - 1), next};
        }
        for (size_t i = count; i-- > 0;) {
            walker *one = &walkers[i];
            int letter = bwt_step_back(bwt, &one->at);
            rlbwt_prefetch(&bwt->runs, one->at);
            if (--one->position < position + length)
                letters[one->position - position] = (uint8_t)letter;
            if (one->position == one->goal)
                *one = walkers[--count];
        }
    }
}
