/* The BWT letter by letter, in a wavelet tree: the form behind rlbwt/bwt.h for a text that hardly repeats.
 *
 * A leaf for the terminators would push a letter of DNA down to a second level. So the wavelet tree holds the
 * rarest letter in their rows, and that letter's ranks are corrected from a list of those rows. */
#ifndef RLBWT_PACKED_BWT_H
#define RLBWT_PACKED_BWT_H

#include "rlbwt/column.h"
#include "support/succinct/elias_fano.h"
#include "support/succinct/wavelet_tree.h"

enum { PACKED_BWT_ZONES = 1024 };

/* A view of a section; it owns nothing. */
typedef struct packed_bwt {
    first_column column;
    uint8_t stand_in;           /* the letter that the wavelet tree has for a terminator */
    elias_fano terminator_rows; /* the rows whose suffixes start a segment */
    packed starts;              /* their SA */
    wavelet_tree letters;

    /* The terminators before each zone of 2^zone_shift rows. Most zones have none, and so need no search. */
    uint64_t zones[PACKED_BWT_ZONES + 1];
    unsigned zone_shift;

    /* What LF over a terminator and its inverse need; the kind `fm` does without. */
    packed ended;                /* by terminator, in row order: the segment that it ends */
    packed enders;               /* the inverse of that */
    elias_fano stand_ins_before; /* by terminator: the rows before it that really hold the stand-in */
} packed_bwt;

/* With `check`, the span fails unless LF is one-to-one and stays in range. */
void packed_bwt_take(packed_bwt *bwt, span *in, uint64_t length, uint64_t segments, bool check);

/* Takes the rest, which makes LF a cycle with an inverse. */
void packed_bwt_take_cycle(packed_bwt *bwt, span *in, bool check);

/* Whether a row holds a terminator, if its letter in the wavelet tree is `letter`. Stores the terminators
 * that this letter's rank counts before the row. */
static ALWAYS_INLINE bool packed_bwt_terminators(const packed_bwt *bwt, uint64_t row, uint8_t letter,
                                                 uint64_t *before) {
    const uint64_t *zone = &bwt->zones[row >> bwt->zone_shift];
    uint64_t stands_in = 0 - (uint64_t)(letter == bwt->stand_in);
    *before = zone[0] & stands_in;
    return UNLIKELY((zone[1] - zone[0]) & stands_in) && elias_fano_find(&bwt->terminator_rows, row, before);
}

/* Returns the letter before the suffix in `*row`, which becomes its LF. For RLCST_TERMINATOR, `*row` becomes
 * an index of `starts` and `ended` instead. */
static ALWAYS_INLINE int packed_bwt_step(const packed_bwt *bwt, uint64_t *row) {
    uint64_t rank = *row, terminators;
    uint8_t letter = wavelet_access(&bwt->letters, &rank);
    if (packed_bwt_terminators(bwt, *row, letter, &terminators)) {
        *row = terminators;
        return RLCST_TERMINATOR;
    }
    *row = bwt->column.first_rows[bwt->column.codes[letter]] + rank - terminators;
    wavelet_prefetch(&bwt->letters, *row);
    return letter;
}

/* rlbwt/bwt.h says what the rest do. */

static ALWAYS_INLINE int packed_bwt_step_back(const packed_bwt *bwt, bwt_cursor *at) {
    int letter = packed_bwt_step(bwt, &at->row);
    if (letter == RLCST_TERMINATOR)
        at->row = packed_get(&bwt->ended, at->row);
    return letter;
}

rlcst_node packed_bwt_extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter);
void packed_bwt_extend_batch(const packed_bwt *bwt, rlcst_node *rows, const int *letters, size_t count);
rlcst_node packed_bwt_search(const packed_bwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length);
void packed_bwt_search_batch(const packed_bwt *bwt, bwt_query *queries, size_t count);
unsigned packed_bwt_branches(const packed_bwt *bwt, const bwt_range *range, bwt_branch *branches);
uint64_t packed_bwt_count_code(const packed_bwt *bwt, const bwt_range *range, unsigned code);
uint64_t packed_bwt_lf_inverse(const packed_bwt *bwt, uint64_t row);
int packed_bwt_letter(const packed_bwt *bwt, uint64_t row);
uint64_t packed_bwt_split(const packed_bwt *bwt, bwt_cursor at, uint64_t most, bwt_cursor *rest);
bool packed_bwt_is_one_run(const packed_bwt *bwt, rlcst_node rows);
size_t packed_bwt_run_starts(const packed_bwt *bwt, uint64_t from, uint64_t *rows, size_t capacity);

#endif
