/* The run-length BWT: LF, its inverse and backward search. Rows are in range and letters are folded.
 *
 * It is a balanced move table (Nishimoto and Tabei, 2021) whose entries are blocks of runs. A block says, for
 * each letter, where LF takes its first row with that letter and which block that row is in. So a step reads
 * one block, whether or not the letter is at the ends of the range, and needs no search for the next. */
#ifndef RLBWT_RLBWT_H
#define RLBWT_RLBWT_H

#include "rlbwt/runs.h"
#include "support/base/cpu.h"
#include "support/base/error.h"
#include "support/succinct/packed.h"

enum {
    RLBWT_MAX_LETTERS = 256,
    RLBWT_BATCH = 32, /* searches that advance in turn; enough to hide a cache miss */
};

/* A view of a section; it owns nothing. A letter's code is its rank among the letters that occur. */
typedef struct rlbwt {
    uint64_t length, segments;
    unsigned letter_count;

    const uint8_t *blocks;  /* and an empty one after them, for row n */
    const uint64_t *starts; /* each block's first row, then n and UINT64_MAX */
    uint64_t block_count;
    size_t block_size;
    unsigned subruns, offset_size; /* the runs that a block can hold, and the bytes of the offset of each */
    unsigned row_bits, link_shift;
    uint64_t row_mask;
    vector_level vectors; /* the most that both the processor and the blocks allow */

    packed directory; /* the block of every 2^directory_shift-th row */
    packed sources;   /* the block that LF takes every 2^source_shift-th row from */
    unsigned directory_shift, source_shift;

    packed terminators_before;  /* by block */
    packed terminator_segments; /* the segment that each terminator ends, in row order */
    packed terminator_rows;     /* the row that holds each segment's terminator */

    int16_t codes[RLBWT_MAX_LETTERS];           /* by letter; -1 if it does not occur */
    uint8_t letters[RLBWT_MAX_LETTERS];         /* by code */
    uint64_t first_rows[RLBWT_MAX_LETTERS + 1]; /* by code: where the suffixes that start with it begin */
} rlbwt;

/* Appends the section to an empty buffer. Of each run it reads the length, the letter and, for a terminator,
 * first_sa. */
RLCST_MUST_CHECK rlcst_status rlbwt_build(const run_list *runs, buffer *out, rlcst_error *error);

/* With `check`, no content of `in` can make a later call read out of bounds, loop or return a row past n, and
 * LF is a permutation. */
RLCST_MUST_CHECK rlcst_status rlbwt_open(rlbwt *bwt, span in, bool check, rlcst_error *error);

/* ---- From any row: a look in the directory, which is small enough to stay in cache, and one block ---- */

uint64_t rlbwt_lf(const rlbwt *bwt, uint64_t row);
uint64_t rlbwt_lf_inverse(const rlbwt *bwt, uint64_t row);

/* The letter before the suffix in `row`, and the suffix's first; either may be RLCST_TERMINATOR. */
int rlbwt_letter(const rlbwt *bwt, uint64_t row);
int rlbwt_first_letter(const rlbwt *bwt, uint64_t row);

/* One step of backward search from rows that are not empty; {0, 0} if none of them holds `letter`. */
rlcst_node rlbwt_extend(const rlbwt *bwt, rlcst_node rows, uint8_t letter);

/* rlbwt_extend in place on many ranges, whose cache misses overlap. An empty range, or a negative letter,
 * gives {0, 0}. */
void rlbwt_extend_batch(const rlbwt *bwt, rlcst_node *rows, const int *letters, size_t count);

/* Backward search for a whole pattern, from rows that are not empty; {0, 0} if it fails. */
rlcst_node rlbwt_search(const rlbwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length);

/* A search under way: letters that are still to be put in front of `rows`, which are {0, 0} once it fails. */
typedef struct rlbwt_query {
    rlcst_node rows;
    const uint8_t *letters;
    size_t length;
} rlbwt_query;

/* Finishes up to RLBWT_BATCH searches. */
void rlbwt_search_batch(const rlbwt *bwt, rlbwt_query *queries, size_t count);

/* Whether rows that are not empty lie in one run. */
bool rlbwt_is_one_run(const rlbwt *bwt, rlcst_node rows);

/* Writes up to `capacity` rows where runs start, in order from row `from` <= n on, and returns how many. */
size_t rlbwt_run_starts(const rlbwt *bwt, uint64_t from, uint64_t *rows, size_t capacity);

/* ---- Chains of steps, each in constant time ---- */

/* A row up to n, with its block. */
typedef struct rlbwt_cursor {
    uint64_t row, block;
} rlbwt_cursor;

typedef struct rlbwt_range {
    rlbwt_cursor lo, hi;
} rlbwt_range;

rlbwt_cursor rlbwt_cursor_at(const rlbwt *bwt, uint64_t row);

static inline rlbwt_range rlbwt_range_of(const rlbwt *bwt, rlcst_node rows) {
    return (rlbwt_range){rlbwt_cursor_at(bwt, rows.lo), rlbwt_cursor_at(bwt, rows.hi)};
}

static inline rlcst_node rlbwt_rows_of(const rlbwt_range *range) {
    return (rlcst_node){range->lo.row, range->hi.row};
}

/* Moves a cursor below n by LF, and returns the letter that was in its row, or RLCST_TERMINATOR. */
int rlbwt_step_back(const rlbwt *bwt, rlbwt_cursor *at);

/* One step of backward search. False, with the range unchanged, if none of its rows holds `letter`. */
bool rlbwt_step(const rlbwt *bwt, rlbwt_range *range, uint8_t letter);

/* The step of bidirectional search: it also adds to *mirror_row the rows of the range that hold a terminator
 * or a smaller letter. */
bool rlbwt_step_mirrored(const rlbwt *bwt, rlbwt_range *range, uint8_t letter, uint64_t *mirror_row);

typedef struct rlbwt_branch {
    rlbwt_range range;
    uint8_t letter;
} rlbwt_branch;

/* The steps that succeed from a range that is not empty, in the order of their letters. Returns their number,
 * which is at most letter_count. */
unsigned rlbwt_branches(const rlbwt *bwt, const rlbwt_range *range, rlbwt_branch *branches);

/* Starts to load what the next step from a cursor reads. */
static ALWAYS_INLINE void rlbwt_prefetch(const rlbwt *bwt, rlbwt_cursor at) {
    const uint8_t *block = bwt->blocks + at.block * bwt->block_size;
    __builtin_prefetch(block);
    __builtin_prefetch(block + CACHE_LINE);
}

#endif
