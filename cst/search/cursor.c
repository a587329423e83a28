/* The bidirectional cursor. A step in one BWT narrows the rows in the other to those that follow, in order,
 * the rows of all smaller letters. */
#include "cst/index/index.h"
#include "cst/search/pattern.h"

bool rlcst_is_bidirectional(const rlcst_index *index) {
    return index->bidirectional;
}

rlcst_status rlcst_cursor_start(const rlcst_index *index, rlcst_cursor *cursor, rlcst_error *error) {
    *cursor = (rlcst_cursor){{0, index->bidirectional ? index->length : 0}, 0, 0};
    if (!index->bidirectional)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "a cursor needs an index that was built with --bidirectional");
    return RLCST_OK;
}

uint64_t rlcst_cursor_count(const rlcst_index *index, const rlcst_cursor *cursor) {
    uint64_t count = cursor->rows.hi - cursor->rows.lo;
    bool in_range = index->bidirectional && cursor->rows.lo < cursor->rows.hi &&
                    cursor->rows.hi <= index->length && cursor->reversed_row <= index->length - count &&
                    cursor->length < index->length;
    return in_range ? count : 0;
}

/* `row` and `mirror_row` are the cursor's first rows in `bwt` and in the other BWT. */
static bool extend(const rlcst_index *index, rlcst_cursor *cursor, int letter, const bwt_view *bwt,
                   uint64_t *row, uint64_t *mirror_row) {
    uint64_t count = rlcst_cursor_count(index, cursor);
    letter = pattern_fold_letter(index->alphabet, letter);
    if (count == 0 || letter < 0)
        return false;
    bwt_range range = bwt_range_of(bwt, (rlcst_node){*row, *row + count});
    if (!bwt_step_mirrored(bwt, &range, (uint8_t)letter, mirror_row))
        return false;
    *row = range.lo.row;
    cursor->rows.hi = cursor->rows.lo + (range.hi.row - range.lo.row);
    cursor->length++;
    return true;
}

bool rlcst_cursor_extend_left(const rlcst_index *index, rlcst_cursor *cursor, int letter) {
    return extend(index, cursor, letter, &index->bwt, &cursor->rows.lo, &cursor->reversed_row);
}

bool rlcst_cursor_extend_right(const rlcst_index *index, rlcst_cursor *cursor, int letter) {
    return extend(index, cursor, letter, &index->reversed, &cursor->reversed_row, &cursor->rows.lo);
}

rlcst_status rlcst_cursor_locate(const rlcst_index *index, const rlcst_cursor *cursor,
                                 rlcst_positions_fn found, void *context, rlcst_error *error) {
    if (!found || rlcst_cursor_count(index, cursor) == 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "locating needs a cursor of this index and a callback");
    return index->kind->locate(index, (bwt_query){cursor->rows, NULL, cursor->length, 1}, found, context,
                               error);
}
