/* The BWT as search and the tree see it, whatever its form. Rows are in range and letters are folded. The
 * choice of form is a branch that never changes, not an indirect call. */
#ifndef RLBWT_BWT_H
#define RLBWT_BWT_H

#include "rlbwt/packed_bwt.h"
#include "rlbwt/rlbwt.h"

typedef struct bwt_view {
    bool is_packed;
    union {
        first_column column; /* with which both forms start */
        rlbwt runs;
        packed_bwt packed;
    };
} bwt_view;

#define BWT_ASK(bwt, query, ...)                                                                             \
    ((bwt)->is_packed ? packed_bwt_##query(&(bwt)->packed, __VA_ARGS__)                                      \
                      : rlbwt_##query(&(bwt)->runs, __VA_ARGS__))

/* One step of backward search from rows that are not empty; {0, 0} if none of them holds `letter`. */
static inline rlcst_node bwt_extend(const bwt_view *bwt, rlcst_node rows, uint8_t letter) {
    return BWT_ASK(bwt, extend, rows, letter);
}

/* Backward search for a whole pattern, from rows that are not empty; {0, 0} if it fails. */
static inline rlcst_node bwt_search(const bwt_view *bwt, rlcst_node rows, const uint8_t *pattern,
                                    size_t length) {
    return BWT_ASK(bwt, search, rows, pattern, length);
}

/* As rlcst_backward_search_batch. */
static inline void bwt_search_batch(const bwt_view *bwt, bwt_query *queries, size_t count) {
    BWT_ASK(bwt, search_batch, queries, count);
}

/* ---- Chains of steps, each in constant time ---- */

static inline bwt_cursor bwt_cursor_at(const bwt_view *bwt, uint64_t row) {
    return bwt->is_packed ? (bwt_cursor){row, 0} : rlbwt_cursor_at(&bwt->runs, row);
}

static inline bwt_range bwt_range_of(const bwt_view *bwt, rlcst_node rows) {
    return (bwt_range){bwt_cursor_at(bwt, rows.lo), bwt_cursor_at(bwt, rows.hi)};
}

/* One step of backward search. False, with the range unchanged, if none of its rows holds `letter`. */
static inline bool bwt_step(const bwt_view *bwt, bwt_range *range, uint8_t letter) {
    if (!bwt->is_packed)
        return rlbwt_step(&bwt->runs, range, letter);
    rlcst_node rows = packed_bwt_extend(&bwt->packed, bwt_rows_of(range), letter);
    if (rows.hi)
        *range = bwt_range_of(bwt, rows);
    return rows.hi;
}

/* The steps that succeed from a range that is not empty, in the order of their letters. Returns their number,
 * which is at most letter_count. */
static inline unsigned bwt_branches(const bwt_view *bwt, const bwt_range *range, bwt_branch *branches) {
    return BWT_ASK(bwt, branches, range, branches);
}

/* The step of bidirectional search: it also adds to *mirror_row the rows of the range that hold a terminator
 * or a smaller letter. */
static inline bool bwt_step_mirrored(const bwt_view *bwt, bwt_range *range, uint8_t letter,
                                     uint64_t *mirror_row) {
    bwt_range before = *range;
    if (!bwt_step(bwt, range, letter))
        return false;
    uint64_t smaller = (before.hi.row - before.lo.row) - (range->hi.row - range->lo.row);
    for (unsigned code = (unsigned)bwt->column.codes[letter] + 1;
         smaller > 0 && code < bwt->column.letter_count; code++)
        smaller -= BWT_ASK(bwt, count_code, &before, code);
    *mirror_row += smaller;
    return true;
}

/* ---- LF as a cycle, which the kind `fm` lacks ---- */

/* Moves a cursor below n by LF, and returns the letter that was in its row, or RLCST_TERMINATOR. */
static ALWAYS_INLINE int bwt_step_back(const bwt_view *bwt, bwt_cursor *at) {
    return BWT_ASK(bwt, step_back, at);
}

/* Starts to load what the next step from a cursor reads. */
static ALWAYS_INLINE void bwt_prefetch(const bwt_view *bwt, bwt_cursor at) {
    if (bwt->is_packed)
        wavelet_prefetch(&bwt->packed.letters, at.row);
    else
        rlbwt_prefetch(&bwt->runs, at);
}

/* Of the `most` rows from a cursor on, which end within the BWT, counts the first few that LF keeps next to
 * each other: at least 1. Stores the cursor after them. */
static inline uint64_t bwt_split(const bwt_view *bwt, bwt_cursor at, uint64_t most, bwt_cursor *rest) {
    return BWT_ASK(bwt, split, at, most, rest);
}

static inline uint64_t bwt_lf(const bwt_view *bwt, uint64_t row) {
    bwt_cursor at = bwt_cursor_at(bwt, row);
    bwt_step_back(bwt, &at);
    return at.row;
}

static inline uint64_t bwt_lf_inverse(const bwt_view *bwt, uint64_t row) {
    return BWT_ASK(bwt, lf_inverse, row);
}

/* The letter before the suffix in `row`, or RLCST_TERMINATOR. */
static inline int bwt_letter(const bwt_view *bwt, uint64_t row) {
    return BWT_ASK(bwt, letter, row);
}

/* bwt_extend in place on many ranges, whose cache misses overlap. An empty range, or a negative letter,
 * gives {0, 0}. */
static inline void bwt_extend_batch(const bwt_view *bwt, rlcst_node *rows, const int *letters, size_t count) {
    BWT_ASK(bwt, extend_batch, rows, letters, count);
}

/* Whether rows that are not empty lie in one run. */
static inline bool bwt_is_one_run(const bwt_view *bwt, rlcst_node rows) {
    return BWT_ASK(bwt, is_one_run, rows);
}

/* Writes up to `capacity` rows where runs start, in order from row `from` <= n on, and returns how many. */
static inline size_t bwt_run_starts(const bwt_view *bwt, uint64_t from, uint64_t *rows, size_t capacity) {
    return BWT_ASK(bwt, run_starts, from, rows, capacity);
}

#endif
