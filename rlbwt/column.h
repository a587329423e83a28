/* What the forms of the BWT share: the sorted first column, and the types of a search. */
#ifndef RLBWT_COLUMN_H
#define RLBWT_COLUMN_H

#include "rlbwt/runs.h"
#include "support/base/bits.h"

#include <rlcst/tree.h>

enum {
    BWT_MAX_LETTERS = 256,
    BWT_BATCH = 32, /* searches that advance in turn; enough to hide a cache miss */
};

/* The first letters of the rows. A letter's code is its rank among the letters that occur. */
typedef struct first_column {
    uint64_t length, segments;
    unsigned letter_count;
    int16_t codes[BWT_MAX_LETTERS];           /* by letter; -1 if it does not occur */
    uint8_t letters[BWT_MAX_LETTERS];         /* by code */
    uint64_t first_rows[BWT_MAX_LETTERS + 1]; /* by code: where the suffixes that start with it begin */
} first_column;

/* From how often each letter occurs. */
static inline void column_fill(first_column *column, uint64_t segments,
                               const uint64_t counts[BWT_MAX_LETTERS]) {
    *column = (first_column){.length = segments, .segments = segments, .first_rows = {segments}};
    for (unsigned letter = 0; letter < BWT_MAX_LETTERS; letter++) {
        column->codes[letter] = (int16_t)(counts[letter] ? (int)column->letter_count : -1);
        if (counts[letter]) {
            column->letters[column->letter_count] = (uint8_t)letter;
            column->first_rows[++column->letter_count] = column->length += counts[letter];
        }
    }
}

/* `row` is past the terminators. */
static inline unsigned column_code(const first_column *column, uint64_t row) {
    unsigned code = 0;
    for (unsigned left = column->letter_count; left > 1; left -= left / 2)
        code += column->first_rows[code + left / 2] <= row ? left / 2 : 0;
    return code;
}

/* The first letter of the suffix in `row`, or RLCST_TERMINATOR. */
static inline int column_letter(const first_column *column, uint64_t row) {
    return row < column->segments ? RLCST_TERMINATOR : column->letters[column_code(column, row)];
}

/* A row up to n, with its block if the BWT has blocks. */
typedef struct bwt_cursor {
    uint64_t row, block;
} bwt_cursor;

typedef struct bwt_range {
    bwt_cursor lo, hi;
} bwt_range;

static inline rlcst_node bwt_rows_of(const bwt_range *range) {
    return (rlcst_node){range->lo.row, range->hi.row};
}

typedef struct bwt_branch {
    bwt_range range;
    uint8_t letter;
} bwt_branch;

typedef rlcst_backward_search bwt_query;

/* Whether a search has rows to step from, and a letter to step with. */
static inline bool bwt_query_is_open(const bwt_query *query, const first_column *column) {
    return query->length > 0 && query->rows.lo < query->rows.hi && query->rows.hi <= column->length;
}

/* Takes the rows that a search's next letter leads to, unless they are too few. Returns whether it goes on.
 */
static ALWAYS_INLINE bool bwt_query_advance(bwt_query *query, rlcst_node rows) {
    if (rows.hi - rows.lo < max_u64(query->min_count, 1))
        return false;
    query->rows = rows;
    return --query->length > 0;
}

#endif
