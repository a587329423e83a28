#include "rlbwt/packed_bwt.h"

#include "support/base/rows.h"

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
    bwt->zone_shift = bit_width(length / PACKED_BWT_ZONES);
    for (uint64_t zone = 0; zone <= PACKED_BWT_ZONES; zone++)
        bwt->zones[zone] = elias_fano_rank(&bwt->terminator_rows, zone << bwt->zone_shift);
}

static bool cycle_holds(const packed_bwt *bwt) {
    for (uint64_t i = 0; i < bwt->column.segments; i++) {
        uint64_t segment = packed_get(&bwt->ended, i), rank = elias_fano_get(&bwt->terminator_rows, i);
        wavelet_access(&bwt->letters, &rank);
        if (segment >= bwt->column.segments || packed_get(&bwt->enders, segment) != i ||
            elias_fano_get(&bwt->stand_ins_before, i) != rank - i)
            return false;
    }
    return true;
}

void packed_bwt_take_cycle(packed_bwt *bwt, span *in, bool check) {
    wavelet_take_hints(&bwt->letters, in, check);
    bwt->ended = packed_take(in);
    bwt->enders = packed_take(in);
    bwt->stand_ins_before = elias_fano_take(in, check);
    uint64_t segments = bwt->column.segments;
    in->failed = in->failed || bwt->ended.count != segments || bwt->enders.count != segments ||
                 bwt->stand_ins_before.count != segments || (check && !cycle_holds(bwt));
}

static inline rlcst_node extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter) {
    int code = bwt->column.codes[letter];
    if (code < 0)
        return (rlcst_node){0, 0};
    uint64_t lo = rows.lo, hi = rows.hi, before_lo, before_hi, first = bwt->column.first_rows[code];
    wavelet_rank_pair(&bwt->letters, letter, &lo, &hi);
    packed_bwt_terminators(bwt, rows.lo, letter, &before_lo);
    packed_bwt_terminators(bwt, rows.hi, letter, &before_hi);
    lo -= before_lo;
    hi -= before_hi;
    return lo < hi ? (rlcst_node){first + lo, first + hi} : (rlcst_node){0, 0};
}

rlcst_node packed_bwt_extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter) {
    return extend(bwt, rows, letter);
}

void packed_bwt_extend_batch(const packed_bwt *bwt, rlcst_node *rows, const int *letters, size_t count) {
    for (size_t i = 0; i < count; i++) {
        wavelet_prefetch(&bwt->letters, rows[i].lo);
        wavelet_prefetch(&bwt->letters, rows[i].hi);
    }
    for (size_t i = 0; i < count; i++)
        rows[i] = letters[i] < 0 ? (rlcst_node){0, 0} : extend(bwt, rows[i], (uint8_t)letters[i]);
}

rlcst_node packed_bwt_search(const packed_bwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length) {
    while (length > 0 && rows.lo < rows.hi)
        rows = extend(bwt, rows, pattern[--length]);
    return rows;
}

void packed_bwt_search_batch(const packed_bwt *bwt, bwt_query *queries, size_t count) {
    bwt_query *open[BWT_BATCH];
    for (size_t next = 0, open_count = 0; next < count || open_count > 0;) {
        for (; next < count && open_count < BWT_BATCH; next++) {
            open[open_count] = &queries[next];
            open_count += bwt_query_is_open(&queries[next], &bwt->column);
        }
        size_t kept = 0;
        for (size_t i = 0; i < open_count; i++) {
            bwt_query *query = open[kept] = open[i];
            kept += bwt_query_advance(query, extend(bwt, query->rows, query->letters[query->length - 1]));
            wavelet_prefetch(&bwt->letters, query->rows.lo);
            wavelet_prefetch(&bwt->letters, query->rows.hi);
        }
        open_count = kept;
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

uint64_t packed_bwt_count_code(const packed_bwt *bwt, const bwt_range *range, unsigned code) {
    return node_width(extend(bwt, bwt_rows_of(range), bwt->column.letters[code]));
}

uint64_t packed_bwt_lf_inverse(const packed_bwt *bwt, uint64_t row) {
    if (row < bwt->column.segments)
        return elias_fano_get(&bwt->terminator_rows, packed_get(&bwt->enders, row));
    unsigned code = column_code(&bwt->column, row);
    uint64_t rank = row - bwt->column.first_rows[code];
    if (bwt->column.letters[code] == bwt->stand_in)
        rank += elias_fano_rank(&bwt->stand_ins_before, rank + 1);
    return wavelet_select(&bwt->letters, bwt->column.letters[code], rank);
}

int packed_bwt_letter(const packed_bwt *bwt, uint64_t row) {
    uint64_t rank = row;
    uint8_t letter = wavelet_access(&bwt->letters, &rank);
    return packed_bwt_terminators(bwt, row, letter, &rank) ? RLCST_TERMINATOR : letter;
}

uint64_t packed_bwt_split(const packed_bwt *bwt, bwt_cursor at, uint64_t most, bwt_cursor *rest) {
    uint64_t count = min_u64(wavelet_equal_from(&bwt->letters, at.row), most);
    if (bwt->zones[at.row >> bwt->zone_shift] != bwt->zones[((at.row + count - 1) >> bwt->zone_shift) + 1] &&
        elias_fano_rank(&bwt->terminator_rows, at.row) !=
            elias_fano_rank(&bwt->terminator_rows, at.row + count))
        count = 1;
    *rest = (bwt_cursor){at.row + count, 0};
    return count;
}

bool packed_bwt_is_one_run(const packed_bwt *bwt, rlcst_node rows) {
    int letter = packed_bwt_letter(bwt, rows.lo);
    return node_width(rows) == 1 ||
           (letter != RLCST_TERMINATOR && node_width(extend(bwt, rows, (uint8_t)letter)) == node_width(rows));
}

static bool run_reaches(const packed_bwt *bwt, uint64_t row, uint64_t end) {
    return end <= bwt->column.length && packed_bwt_is_one_run(bwt, (rlcst_node){row, end});
}

/* Finds the end of a row's run with steps that double, and then halve. */
static uint64_t run_end(const packed_bwt *bwt, uint64_t row) {
    uint64_t end = row + 1, step = 1;
    for (; run_reaches(bwt, row, end + step); step *= 2)
        end += step;
    for (step /= 2; step > 0; step /= 2)
        if (run_reaches(bwt, row, end + step))
            end += step;
    return end;
}

size_t packed_bwt_run_starts(const packed_bwt *bwt, uint64_t from, uint64_t *rows, size_t capacity) {
    enum { LONG_RUN = 128 }; /* from here on, searching for the end is faster than reading up to it */
    size_t count = 0;
    int previous = from ? packed_bwt_letter(bwt, from - 1) : RLCST_TERMINATOR;
    for (bwt_cursor at = {from, 0}; at.row < bwt->column.length && count < capacity;) {
        int letter = packed_bwt_letter(bwt, at.row);
        if (letter != previous || letter == RLCST_TERMINATOR)
            rows[count++] = at.row;
        previous = letter;
        if (at.row - (count ? rows[count - 1] : from) >= LONG_RUN)
            at.row = run_end(bwt, at.row);
        else
            packed_bwt_split(bwt, at, bwt->column.length - at.row, &at);
    }
    return count;
}
