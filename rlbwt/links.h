/* Moving a cursor in the run-length BWT. The directory or a link gives a block that is at most a few before
 * that of a row, and the cursor is then settled on the right one. */
#ifndef RLBWT_LINKS_H
#define RLBWT_LINKS_H

#include "rlbwt/block_ranks.h"

/* An unsettled cursor on any row up to n. */
static ALWAYS_INLINE bwt_cursor cursor_near(const rlbwt *bwt, uint64_t row) {
    uint64_t bucket = row >> bwt->directory_shift;
    uint64_t block = packed_get(&bwt->directory, bucket), last = packed_get(&bwt->directory, bucket + 1);
    while (UNLIKELY(last - block > 4)) {
        uint64_t middle = block + (last - block) / 2;
        if (bwt->starts[middle] <= row)
            block = middle;
        else
            last = middle;
    }
    return (bwt_cursor){row, block};
}

/* Where LF takes the next row with a letter, unsettled. */
static ALWAYS_INLINE bwt_cursor follow_link(const rlbwt *bwt, uint64_t block, unsigned code, uint64_t rank) {
    uint64_t link = block_link(bwt, block, code);
    return (bwt_cursor){(link & bwt->row_mask) + (is_terminator(bwt, block, code) ? 0 : rank),
                        link_target(bwt, link)};
}

/* The table's balance bounds this loop. */
static ALWAYS_INLINE bwt_cursor settle(const rlbwt *bwt, bwt_cursor at) {
    while (bwt->starts[at.block + 1] <= at.row)
        at.block++;
    return at;
}

/* The same where a wrong guess at the first branch would cost more than it could gain. */
static ALWAYS_INLINE bwt_cursor settle_evenly(const rlbwt *bwt, bwt_cursor at) {
    at.block += bwt->starts[at.block + 1] <= at.row;
    return settle(bwt, at);
}

static inline uint64_t offset_of(const rlbwt *bwt, bwt_cursor at) {
    return at.row - bwt->starts[at.block];
}

static inline block_place place_of(const rlbwt *bwt, bwt_cursor at) {
    return (block_place){block_codes(bwt, at.block), offset_of(bwt, at)};
}

#endif
