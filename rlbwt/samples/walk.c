#include "rlbwt/samples/walk.h"

enum { SIDE_BY_SIDE = 16 };

row_samples row_samples_take(span *in, uint64_t length) {
    uint64_t shift = span_u64(in);
    packed rows = packed_take(in);
    in->failed |= shift > BITS_MAX_WIDTH || rows.count != row_sample_count(length, (unsigned)shift);
    return (row_samples){rows, (unsigned)shift};
}

bwt_cursor row_sample_cursor(const row_samples *samples, const bwt_view *bwt, uint64_t sample) {
    return bwt_cursor_at(bwt, min_u64(packed_get(&samples->rows, sample), bwt->column.length - 1));
}

static const uint64_t ONE_STEP = (uint64_t)1 << WALK_STEPS_SHIFT;

static bwt_cursor start_of(const bwt_view *bwt, uint64_t walk) {
    return bwt_cursor_at(bwt, min_u64(walk % ONE_STEP, bwt->column.length - 1));
}

uint64_t walk_one(const bwt_view *bwt, uint64_t walk) {
    if (walk < ONE_STEP)
        return walk;
    bwt_cursor at = start_of(bwt, walk);
    for (uint64_t steps = walk / ONE_STEP; steps > 0; steps--)
        bwt_step_back(bwt, &at);
    return at.row;
}

/* Walks that share their steps: `steps` are left, and the last `wanted` of them give rows[wanted - 1] to
 * rows[0]. */
typedef struct chain {
    bwt_cursor at;
    uint64_t *rows;
    uint64_t steps, wanted;
} chain;

void walk_many(const bwt_view *bwt, uint64_t *walks, size_t count) {
    chain chains[SIDE_BY_SIDE];
    size_t going = 0;
    for (size_t next = 0; going > 0 || next < count;) {
        while (going < SIDE_BY_SIDE && next < count) {
            size_t first = next++;
            if (walks[first] < ONE_STEP)
                continue;
            while (next < count && walks[next] >= ONE_STEP && walks[next] == walks[next - 1] - ONE_STEP)
                next++;
            chains[going] =
                (chain){start_of(bwt, walks[first]), walks + first, walks[first] / ONE_STEP, next - first};
            bwt_prefetch(bwt, chains[going++].at);
        }
        for (size_t i = going; i-- > 0;) {
            chain *one = &chains[i];
            bwt_step_back(bwt, &one->at);
            bwt_prefetch(bwt, one->at);
            one->steps--;
            one->rows[min_u64(one->steps, one->wanted - 1)] = one->at.row;
            if (one->steps == 0)
                *one = chains[--going];
        }
    }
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
            bwt_prefetch(bwt, one->at);
            if (--one->position < position + length)
                letters[one->position - position] = (uint8_t)letter;
            if (one->position == one->goal)
                *one = walkers[--count];
        }
    }
}
