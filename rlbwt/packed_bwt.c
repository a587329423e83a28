#include "rlbwt/packed_bwt.h"

static void put_terminators(buffer *out, const run_list *runs) {
    elias_fano_writer rows = elias_fano_begin(out, runs->segments, runs->length - 1);
    for (uint64_t i = 0, row = 0, found = 0; i < runs->count; row += runs->items[i++].length)
        if (runs->items[i].letter == RLCST_TERMINATOR)
            elias_fano_set(&rows, found++, row);
    elias_fano_end(&rows);
    unsigned width = packed_width(runs->length - 1);
    uint8_t *starts = packed_put_zeros(out, runs->segments, width);
    for (uint64_t i = 0, found = 0; starts && i < runs->count; i++)
        if (runs->items[i].letter == RLCST_TERMINATOR)
            bits_set(starts, found++ * width, width, runs->items[i].first_sa);
}

void packed_bwt_put(buffer *out, const run_list *runs) {
    uint64_t counts[256] = {0};
    for (uint64_t i = 0; i < runs->count; i++)
        if (runs->items[i].letter != RLCST_TERMINATOR)
            counts[runs->items[i].letter] += runs->items[i].length;
    uint8_t stand_in = 0;
    for (unsigned letter = 0; letter < 256; letter++)
        if (counts[letter] && (!counts[stand_in] || counts[letter] < counts[stand_in]))
            stand_in = (uint8_t)letter;
    counts[stand_in] += runs->segments;

    buffer_put_u64(out, stand_in);
    put_terminators(out, runs);
    wavelet_writer writer = {0};
    wavelet_begin(&writer, out, counts);
    for (const run *item = runs->items; item < runs->items + runs->count; item++)
        wavelet_add(&writer, item->letter == RLCST_TERMINATOR ? stand_in : (uint8_t)item->letter,
                    item->length);
    wavelet_end(&writer);
}

/* If each terminator has a row of its own that holds the stand-in, LF is one-to-one and stays in range. */
static bool terminators_hold(const packed_bwt *bwt) {
    elias_fano_cursor cursor = elias_fano_from(&bwt->terminator_rows, 0);
    for (uint64_t previous = UINT64_MAX; cursor.index < bwt->terminator_rows.count;) {
        uint64_t row = elias_fano_next(&cursor);
        if (row == previous)
            return false;
        previous = row;
        if (wavelet_access(&bwt->letters, &row) != bwt->stand_in)
            return false;
    }
    return true;
}

void packed_bwt_take(packed_bwt *bwt, span *in, uint64_t length, uint64_t segments, bool check) {
    uint64_t stand_in = span_u64(in), counts[BWT_MAX_LETTERS];
    bwt->stand_in = (uint8_t)stand_in;
    bwt->terminator_rows = elias_fano_take(in, check);
    bwt->starts = packed_take(in);
    wavelet_take(&bwt->letters, in, length, check);
    if (in->failed || stand_in > UINT8_MAX || bwt->letters.counts[stand_in] <= segments ||
        bwt->terminator_rows.count != segments || bwt->starts.count != segments ||
        bwt->terminator_rows.largest != length - 1 || (check && !terminators_hold(bwt))) {
        in->failed = true;
        return;
    }
    memcpy(counts, bwt->letters.counts, sizeof counts);
    counts[stand_in] -= segments;
    column_fill(&bwt->column, segments, counts);
}

static inline rlcst_node extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter) {
    int code = bwt->column.codes[letter];
    if (code < 0)
        return (rlcst_node){0, 0};
    uint64_t lo = rows.lo, hi = rows.hi, first = bwt->column.first_rows[code];
    wavelet_rank_pair(&bwt->letters, letter, &lo, &hi);
    if (letter == bwt->stand_in) {
        lo -= elias_fano_rank(&bwt->terminator_rows, rows.lo);
        hi -= elias_fano_rank(&bwt->terminator_rows, rows.hi);
    }
    return lo < hi ? (rlcst_node){first + lo, first + hi} : (rlcst_node){0, 0};
}

rlcst_node packed_bwt_extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter) {
    return extend(bwt, rows, letter);
}

rlcst_node packed_bwt_search(const packed_bwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length) {
    while (length > 0 && rows.lo < rows.hi)
        rows = extend(bwt, rows, pattern[--length]);
    return rows;
}

void packed_bwt_search_batch(const packed_bwt *bwt, bwt_query *queries, size_t count) {
    for (bool moved = true; moved;) {
        moved = false;
        for (bwt_query *query = queries; query < queries + count; query++) {
            if (!query->rows.hi || !query->length)
                continue;
            query->rows = extend(bwt, query->rows, query->letters[--query->length]);
            wavelet_prefetch(&bwt->letters, query->rows.lo);
            wavelet_prefetch(&bwt->letters, query->rows.hi);
            moved = true;
        }
    }
}

unsigned packed_bwt_branches(const packed_bwt *bwt, const bwt_range *range, bwt_branch *branches) {
    unsigned count = 0;
    for (unsigned code = 0; code < bwt->column.letter_count; code++) {
        rlcst_node rows = extend(bwt, bwt_rows_of(range), bwt->column.letters[code]);
        if (rows.lo < rows.hi)
            branches[count++] = (bwt_branch){{{rows.lo, 0}, {rows.hi, 0}}, bwt->column.letters[code]};
    }
    return count;
}
