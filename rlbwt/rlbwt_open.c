/* Opening the run-length BWT. The checks recount every block, so a table that passes is that of some string,
 * with true links and directories. */
#include "rlbwt/rlbwt.h"

static bool read_header(rlbwt *bwt, span *in) {
    bwt->column.length = span_u64(in);
    bwt->column.segments = span_u64(in);
    uint64_t letter_count = span_u64(in);
    uint64_t offset_size = span_u64(in);
    bwt->block_count = span_u64(in);
    span_align(in, RLBWT_HEADER_SIZE - BWT_MAX_LETTERS);
    const uint8_t *letters = span_take(in, BWT_MAX_LETTERS, 1);
    if (!letters || bwt->column.length > MAX_SYMBOLS || bwt->column.segments == 0 ||
        bwt->column.segments >= bwt->column.length || letter_count == 0 || letter_count > BWT_MAX_LETTERS ||
        bwt->block_count == 0 || bwt->block_count > bwt->column.length ||
        (offset_size != 2 && offset_size != 4 && offset_size != 6))
        return false;
    bwt->column.letter_count = (unsigned)letter_count;
    bwt->offset_size = (unsigned)offset_size;
    block_set_geometry(bwt);
    memset(bwt->column.codes, -1, sizeof bwt->column.codes);
    for (unsigned code = 0; code < letter_count; code++) {
        if (code > 0 && letters[code] <= letters[code - 1])
            return false;
        bwt->column.letters[code] = letters[code];
        bwt->column.codes[letters[code]] = (int16_t)code;
    }
    return true;
}

static bool read_arrays(rlbwt *bwt, span *in) {
    bwt->blocks = span_take(in, bwt->block_count + 1, bwt->block_size);
    bwt->starts = span_take(in, bwt->block_count + 2, sizeof(uint64_t));
    bwt->directory = packed_take(in);
    bwt->sources = packed_take(in);
    bwt->terminators_before = packed_take(in);
    bwt->terminator_segments = packed_take(in);
    bwt->terminator_rows = packed_take(in);
    if (in->failed)
        return false;
    for (unsigned code = 0; code < bwt->column.letter_count; code++)
        bwt->column.first_rows[code] = block_image(bwt, 0, code);
    bwt->column.first_rows[bwt->column.letter_count] = bwt->column.length;
    return bwt->directory.count == (bwt->column.length >> bwt->directory_shift) + 2 &&
           bwt->sources.count == (bwt->column.length >> bwt->source_shift) + 1 &&
           bwt->terminators_before.count == bwt->block_count + 1 &&
           bwt->terminator_segments.count == bwt->column.segments &&
           bwt->terminator_rows.count == bwt->column.segments;
}

static bool holds_row(const rlbwt *bwt, uint64_t block, uint64_t row) {
    return block <= bwt->block_count && bwt->starts[block] <= row && row < bwt->starts[block + 1];
}

static bool check_starts(const rlbwt *bwt) {
    if (bwt->starts[0] != 0 || bwt->starts[bwt->block_count] != bwt->column.length ||
        bwt->starts[bwt->block_count + 1] != UINT64_MAX)
        return false;
    for (uint64_t block = 0; block < bwt->block_count; block++)
        if (bwt->starts[block] >= bwt->starts[block + 1] ||
            block_span(bwt, block) > low_mask(8 * bwt->offset_size))
            return false;
    for (uint64_t bucket = 0; bucket < bwt->directory.count; bucket++)
        if (!holds_row(bwt, packed_get(&bwt->directory, bucket), bucket << bwt->directory_shift))
            return false;
    return true;
}

static bool is_true_terminator(const rlbwt *bwt, uint64_t rank, uint64_t row) {
    if (rank >= bwt->column.segments)
        return false;
    uint64_t segment = packed_get(&bwt->terminator_segments, rank);
    return segment < bwt->column.segments && packed_get(&bwt->terminator_rows, segment) == row;
}

/* Adds the block's rows to `images`, by code, and its terminators to their count. */
static bool check_subruns(const rlbwt *bwt, uint64_t block, uint64_t *images, uint64_t *terminators) {
    const uint8_t *codes = block_codes(bwt, block);
    uint64_t start = 0;
    for (unsigned subrun = 0; subrun < bwt->subruns; subrun++) {
        uint64_t end = subrun_end(bwt, block, subrun);
        if (end < start)
            return false;
        if (end > start && is_terminator(bwt, block, codes[subrun])) {
            if (end - start != 1 || !is_true_terminator(bwt, (*terminators)++, bwt->starts[block] + start))
                return false;
        } else if (codes[subrun] < bwt->column.letter_count) {
            images[codes[subrun]] += end - start;
        } else {
            return false;
        }
        start = end;
    }
    return subrun_start(bwt, codes, 0) == 0;
}

static bool check_links(const rlbwt *bwt, uint64_t block, const uint64_t *images) {
    for (unsigned code = 0; code < bwt->column.letter_count; code++) {
        uint64_t target = link_target(bwt, block_link(bwt, block, code));
        if (block_image(bwt, block, code) != images[code] || target > bwt->block_count ||
            bwt->starts[target] > images[code])
            return false;
    }
    return true;
}

static bool check_blocks(const rlbwt *bwt) {
    uint64_t images[BWT_MAX_LETTERS], terminators = 0;
    memcpy(images, bwt->column.first_rows, sizeof images);
    for (uint64_t block = 0; block <= bwt->block_count; block++)
        if (!check_links(bwt, block, images) || packed_get(&bwt->terminators_before, block) != terminators ||
            (block < bwt->block_count && !check_subruns(bwt, block, images, &terminators)))
            return false;
    return terminators == bwt->column.segments && bwt->column.first_rows[0] == bwt->column.segments &&
           memcmp(images, bwt->column.first_rows + 1, bwt->column.letter_count * sizeof(uint64_t)) == 0;
}

static bool check_sources(const rlbwt *bwt) {
    unsigned code = 0;
    for (uint64_t bucket = 0; bucket < bwt->sources.count; bucket++) {
        uint64_t row = bucket << bwt->source_shift, block = packed_get(&bwt->sources, bucket);
        if (row < bwt->column.segments || row == bwt->column.length)
            continue;
        while (bwt->column.first_rows[code + 1] <= row)
            code++;
        if (block >= bwt->block_count || row < block_image(bwt, block, code) ||
            row >= block_image(bwt, block + 1, code))
            return false;
    }
    return true;
}

bool rlbwt_open(rlbwt *bwt, span in, bool check) {
    *bwt = (rlbwt){0};
    return read_header(bwt, &in) && read_arrays(bwt, &in) &&
           (!check || (check_starts(bwt) && check_blocks(bwt) && check_sources(bwt)));
}
