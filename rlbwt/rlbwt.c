/* Queries on the run-length BWT. */
#include "rlbwt/rlbwt.h"

#include "rlbwt/links.h"

static ALWAYS_INLINE bwt_cursor cursor_at(const rlbwt *bwt, uint64_t row) {
    rlbwt_prefetch(bwt, (bwt_cursor){row, packed_get(&bwt->directory, row >> bwt->directory_shift)});
    return settle_evenly(bwt, cursor_near(bwt, row));
}

bwt_cursor rlbwt_cursor_at(const rlbwt *bwt, uint64_t row) {
    return cursor_at(bwt, row);
}

/* A range is mostly narrow, and its end then needs no search of its own. */
static ALWAYS_INLINE bwt_range range_of(const rlbwt *bwt, rlcst_node rows) {
    bwt_cursor lo = cursor_at(bwt, rows.lo);
    if (rows.hi < bwt->starts[lo.block + 1])
        return (bwt_range){lo, {rows.hi, lo.block}};
    return (bwt_range){lo, cursor_at(bwt, rows.hi)};
}

static inline unsigned code_at(const rlbwt *bwt, bwt_cursor at) {
    return block_codes(bwt, at.block)[block_subrun(bwt, at.block, offset_of(bwt, at))];
}

static inline uint64_t rank_in_block(const rlbwt *bwt, bwt_cursor at, unsigned code) {
    return block_ranks(bwt, (block_place){block_codes(bwt, at.block), 0}, place_of(bwt, at), code).hi;
}

/* A step whose cursors are still to be settled. */
static ALWAYS_INLINE bwt_range follow_links(const rlbwt *bwt, const bwt_range *range, unsigned code) {
    rank_pair ranks = block_ranks(bwt, place_of(bwt, range->lo), place_of(bwt, range->hi), code);
    return (bwt_range){follow_link(bwt, range->lo.block, code, ranks.lo),
                       follow_link(bwt, range->hi.block, code, ranks.hi)};
}

static ALWAYS_INLINE bool step(const rlbwt *bwt, bwt_range *range, uint8_t letter) {
    int code = bwt->column.codes[letter];
    if (code < 0)
        return false;
    bwt_range next = follow_links(bwt, range, (unsigned)code);
    if (next.lo.row == next.hi.row)
        return false;
    *range = (bwt_range){settle(bwt, next.lo), settle(bwt, next.hi)};
    return true;
}

bool rlbwt_step(const rlbwt *bwt, bwt_range *range, uint8_t letter) {
    return step(bwt, range, letter);
}

uint64_t rlbwt_count_code(const rlbwt *bwt, const bwt_range *range, unsigned code) {
    bwt_range next = follow_links(bwt, range, code);
    return next.hi.row - next.lo.row;
}

rlcst_node rlbwt_search(const rlbwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length) {
    bwt_range range = range_of(bwt, rows);
    while (length > 0)
        if (!step(bwt, &range, pattern[--length]))
            return (rlcst_node){0, 0};
    return bwt_rows_of(&range);
}

rlcst_node rlbwt_extend(const rlbwt *bwt, rlcst_node rows, uint8_t letter) {
    int code = bwt->column.codes[letter];
    if (code < 0)
        return (rlcst_node){0, 0};
    bwt_range range = range_of(bwt, rows);
    range = follow_links(bwt, &range, (unsigned)code);
    return range.lo.row < range.hi.row ? bwt_rows_of(&range) : (rlcst_node){0, 0};
}

/* A bit for each code that the range may hold. Within one block, those are the codes of its subruns. */
static void mark_codes(const rlbwt *bwt, const bwt_range *range, uint64_t *marks) {
    uint64_t block = range->lo.block;
    bool narrow = range->hi.block == block;
    memset(marks, narrow ? 0 : UINT8_MAX, BWT_MAX_LETTERS / 8);
    if (!narrow)
        return;
    const uint8_t *codes = block_codes(bwt, block);
    unsigned last = block_subrun(bwt, block, offset_of(bwt, range->hi) - 1);
    for (unsigned subrun = block_subrun(bwt, block, offset_of(bwt, range->lo)); subrun <= last; subrun++)
        marks[codes[subrun] / 64] |= (uint64_t)1 << codes[subrun] % 64;
}

unsigned rlbwt_branches(const rlbwt *bwt, const bwt_range *range, bwt_branch *branches) {
    uint64_t marks[BWT_MAX_LETTERS / 64];
    mark_codes(bwt, range, marks);
    unsigned count = 0;
    for (unsigned code = 0; code < bwt->column.letter_count; code++) {
        if (!(marks[code / 64] >> code % 64 & 1))
            continue;
        bwt_range next = follow_links(bwt, range, code);
        if (next.lo.row == next.hi.row)
            continue;
        rlbwt_prefetch(bwt, next.lo);
        branches[count++] =
            (bwt_branch){{settle(bwt, next.lo), settle(bwt, next.hi)}, bwt->column.letters[code]};
    }
    return count;
}

int rlbwt_step_back(const rlbwt *bwt, bwt_cursor *at) {
    unsigned code = code_at(bwt, *at);
    uint64_t rank = rank_in_block(bwt, *at, code);
    if (is_terminator(bwt, at->block, code)) {
        rank += packed_get(&bwt->terminators_before, at->block);
        *at = cursor_at(bwt, packed_get(&bwt->terminator_segments, rank));
        return RLCST_TERMINATOR;
    }
    *at = settle(bwt, follow_link(bwt, at->block, code, rank));
    return bwt->column.letters[code];
}

uint64_t rlbwt_split(const rlbwt *bwt, bwt_cursor at, uint64_t most, bwt_cursor *rest) {
    uint64_t offset = offset_of(bwt, at);
    uint64_t count = min_u64(subrun_end(bwt, at.block, block_subrun(bwt, at.block, offset)) - offset, most);
    *rest = settle(bwt, (bwt_cursor){at.row + count, at.block});
    return count;
}

int rlbwt_letter(const rlbwt *bwt, uint64_t row) {
    bwt_cursor at = cursor_at(bwt, row);
    unsigned code = code_at(bwt, at);
    return is_terminator(bwt, at.block, code) ? RLCST_TERMINATOR : bwt->column.letters[code];
}

uint64_t rlbwt_lf_inverse(const rlbwt *bwt, uint64_t row) {
    if (row < bwt->column.segments)
        return packed_get(&bwt->terminator_rows, row);
    unsigned code = column_code(&bwt->column, row);
    uint64_t bucket = row >> bwt->source_shift;
    bool starts_inside = bucket << bwt->source_shift >= bwt->column.first_rows[code];
    bool ends_inside = (bucket + 1) << bwt->source_shift < bwt->column.first_rows[code + 1];
    uint64_t block = starts_inside ? packed_get(&bwt->sources, bucket) : 0;
    uint64_t last = ends_inside ? packed_get(&bwt->sources, bucket + 1) : bwt->block_count - 1;
    rlbwt_prefetch(bwt, (bwt_cursor){row, block});
    rlbwt_prefetch(bwt, (bwt_cursor){row, last});
    __builtin_prefetch(&bwt->starts[block]);
    while (block < last) {
        uint64_t middle = last - (last - block) / 2;
        if (block_image(bwt, middle, code) <= row)
            block = middle;
        else
            last = middle - 1;
    }
    return bwt->starts[block] + block_select(bwt, block, code, row - block_image(bwt, block, code));
}

bool rlbwt_is_one_run(const rlbwt *bwt, rlcst_node rows) {
    if (rows.hi - rows.lo == 1)
        return true;
    bwt_cursor lo = cursor_at(bwt, rows.lo);
    unsigned subrun = block_subrun(bwt, lo.block, offset_of(bwt, lo));
    uint64_t end = bwt->starts[lo.block] + subrun_end(bwt, lo.block, subrun);
    if (rows.hi <= end || end < bwt->starts[lo.block + 1])
        return rows.hi <= end;
    /* The run may go on in the next block. */
    unsigned code = block_codes(bwt, lo.block)[subrun];
    if (is_terminator(bwt, lo.block, code))
        return false;
    bwt_range range = {lo, cursor_at(bwt, rows.hi)};
    range = follow_links(bwt, &range, code);
    return range.hi.row - range.lo.row == rows.hi - rows.lo;
}

size_t rlbwt_run_starts(const rlbwt *bwt, uint64_t from, uint64_t *rows, size_t capacity) {
    size_t count = 0;
    for (uint64_t block = cursor_at(bwt, from).block; block < bwt->block_count && count < capacity; block++) {
        uint64_t start = bwt->starts[block];
        bool continues = block > 0 && rlbwt_is_one_run(bwt, (rlcst_node){start - 1, start + 1});
        for (unsigned subrun = continues; subrun < bwt->subruns && count < capacity; subrun++) {
            uint64_t row = start + subrun_start(bwt, block_codes(bwt, block), subrun);
            if (row >= from && row < bwt->starts[block + 1])
                rows[count++] = row;
        }
    }
    return count;
}
