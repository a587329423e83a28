#include "rlbwt/samples/marks.h"

/* The rows that are walked side by side. */
enum { GROUP_ROWS = 1024 };

marked_rows marks_take(span *in, const bwt_view *bwt, uint64_t length, bool check) {
    uint64_t shift = span_u64(in);
    in->failed |= shift > MARK_MAX_SHIFT;
    marked_rows marks = {bwt, in->failed ? 0 : (unsigned)shift, .positions = packed_take(in)};
    in->failed |= marks.positions.count != ((length - 1) >> marks.shift) + 1;
    if (marks.shift == 0)
        return marks;
    marks.directory = packed_take(in);
    marks.lows = span_take(in, marks.positions.count, 1);
    in->failed |= marks.directory.count != divide_up(length, MARK_BUCKET_ROWS) + 1;
    for (uint64_t i = 0, before = 0; check && !in->failed && i < marks.directory.count; i++) {
        uint64_t next = packed_get(&marks.directory, i);
        in->failed = next < before || next - before > MARK_BUCKET_ROWS || next > marks.positions.count;
        before = next;
    }
    return marks;
}

static inline uint64_t position_of(const marked_rows *marks, uint64_t mark, uint64_t steps) {
    return (packed_get(&marks->positions, mark) << marks->shift) + steps;
}

/* The number of a row's mark, or RLCST_NONE. */
static ALWAYS_INLINE uint64_t find_mark(const marked_rows *marks, uint64_t row) {
    uint64_t first = packed_get(&marks->directory, row / MARK_BUCKET_ROWS);
    uint64_t end = packed_get(&marks->directory, row / MARK_BUCKET_ROWS + 1);
    const uint8_t *found = memchr(marks->lows + first, (int)(row % MARK_BUCKET_ROWS), end - first);
    return found ? (uint64_t)(found - marks->lows) : RLCST_NONE;
}

uint64_t marks_position(const marked_rows *marks, uint64_t row) {
    if (marks->shift == 0)
        return packed_get(&marks->positions, row);
    bwt_cursor at = bwt_cursor_at(marks->bwt, row);
    for (uint64_t steps = 0; steps >> marks->shift == 0; steps++) {
        uint64_t mark = find_mark(marks, at.row);
        if (mark != RLCST_NONE)
            return position_of(marks, mark, steps);
        bwt_step_back(marks->bwt, &at);
    }
    return RLCST_NONE;
}

/* Neighbouring rows that LF has kept together so far. Their positions go to the places from `place` on, and
 * `open` of those still hold RLCST_NONE. */
typedef struct bundle {
    bwt_cursor at;
    uint16_t place, rows, open;
} bundle;

static void collect_marks(const marked_rows *marks, bundle *some, uint64_t steps, uint64_t *positions) {
    uint64_t first = some->at.row;
    for (uint64_t bucket = first / MARK_BUCKET_ROWS; bucket * MARK_BUCKET_ROWS < first + some->rows;
         bucket++) {
        uint64_t end = packed_get(&marks->directory, bucket + 1);
        for (uint64_t mark = packed_get(&marks->directory, bucket); mark < end; mark++) {
            uint64_t offset = bucket * MARK_BUCKET_ROWS + marks->lows[mark] - first;
            if (offset < some->rows && positions[some->place + offset] == RLCST_NONE) {
                positions[some->place + offset] = position_of(marks, mark, steps);
                some->open--;
            }
        }
    }
}

static ALWAYS_INLINE void step_bundle(const marked_rows *marks, bundle *some) {
    bwt_step_back(marks->bwt, &some->at);
    bwt_prefetch(marks->bwt, some->at);
    packed_prefetch(&marks->directory, some->at.row / MARK_BUCKET_ROWS);
}

/* Cuts a bundle where LF parts its rows, and appends the pieces that are still open, one step on. */
static bundle *step_pieces(const marked_rows *marks, bundle rest, const uint64_t *positions, bundle *out) {
    while (rest.open > 0) {
        bundle piece = rest;
        piece.rows = (uint16_t)bwt_split(marks->bwt, piece.at, rest.rows, &rest.at);
        if (piece.rows < rest.rows) {
            piece.open = 0;
            for (unsigned i = 0; i < piece.rows; i++)
                piece.open = (uint16_t)(piece.open + (positions[piece.place + i] == RLCST_NONE));
        }
        rest = (bundle){rest.at, (uint16_t)(rest.place + piece.rows), (uint16_t)(rest.rows - piece.rows),
                        (uint16_t)(rest.open - piece.open)};
        if (piece.open > 0) {
            step_bundle(marks, &piece);
            *out++ = piece;
        }
    }
    return out;
}

/* Every bundle has an open row, so there are never more of them than rows. */
static void resolve(const marked_rows *marks, bundle *bundles, size_t count, uint64_t *positions) {
    for (uint64_t steps = 0; count > 0 && steps >> marks->shift == 0; steps++) {
        for (size_t i = count; i-- > 0;) {
            bundle *some = &bundles[i];
            uint64_t mark;
            if (some->rows > 1) {
                bundle whole = *some;
                *some = bundles[--count];
                collect_marks(marks, &whole, steps, positions);
                count = (size_t)(step_pieces(marks, whole, positions, bundles + count) - bundles);
            } else if ((mark = find_mark(marks, some->at.row)) != RLCST_NONE) {
                positions[some->place] = position_of(marks, mark, steps);
                *some = bundles[--count];
            } else {
                step_bundle(marks, some);
            }
        }
    }
}

void marks_positions(const marked_rows *marks, const uint64_t *rows, size_t count, uint64_t *positions) {
    enum { AT_ONCE = 128 }; /* enough to hide the cache misses, and few enough that their lines stay */
    for (size_t i = 0; marks->shift == 0 && i < count; i++)
        positions[i] = packed_get(&marks->positions, rows[i]);
    for (size_t first = 0, size; marks->shift > 0 && first < count; first += size) {
        bundle bundles[AT_ONCE];
        size = min_u64(count - first, AT_ONCE);
        for (size_t i = 0; i < size; i++) {
            bundles[i] = (bundle){bwt_cursor_at(marks->bwt, rows[first + i]), (uint16_t)i, 1, 1};
            bwt_prefetch(marks->bwt, bundles[i].at);
            positions[first + i] = RLCST_NONE;
        }
        resolve(marks, bundles, size, positions + first);
    }
}

void marks_range(const marked_rows *marks, uint64_t first, uint64_t count, uint64_t *positions) {
    for (uint64_t i = 0; i < count; i++)
        positions[i] = marks->shift ? RLCST_NONE : packed_get(&marks->positions, first + i);
    for (uint64_t done = 0; marks->shift > 0 && done < count; done += GROUP_ROWS) {
        bundle bundles[GROUP_ROWS];
        uint16_t rows = (uint16_t)min_u64(count - done, GROUP_ROWS);
        bundles[0] = (bundle){bwt_cursor_at(marks->bwt, first + done), 0, rows, rows};
        resolve(marks, bundles, 1, positions + done);
    }
}
