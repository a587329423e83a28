/* The BWT letter by letter, in a wavelet tree: the form behind rlbwt/bwt.h for a text that hardly repeats.
 *
 * A leaf for the terminators would push a letter of DNA down to a second level. So the wavelet tree holds the
 * rarest letter in their rows, and that letter's ranks are corrected from a list of those rows. */
#ifndef RLBWT_PACKED_BWT_H
#define RLBWT_PACKED_BWT_H

#include "rlbwt/column.h"
#include "support/succinct/elias_fano.h"
#include "support/succinct/wavelet_tree.h"

/* A view of a section; it owns nothing. */
typedef struct packed_bwt {
    first_column column;
    uint8_t stand_in;           /* the letter that the wavelet tree has for a terminator */
    elias_fano terminator_rows; /* the rows whose suffixes start a segment */
    packed starts;              /* their SA */
    wavelet_tree letters;
} packed_bwt;

void packed_bwt_put(buffer *out, const run_list *runs);

/* With `check`, the span fails unless LF is one-to-one and stays in range. */
void packed_bwt_take(packed_bwt *bwt, span *in, uint64_t length, uint64_t segments, bool check);

/* Returns the letter before the suffix in `*row`, which becomes its LF. For RLCST_TERMINATOR, `*row` becomes
 * an index of `starts` instead. */
static inline int packed_bwt_step(const packed_bwt *bwt, uint64_t *row) {
    uint64_t rank = *row, terminators = 0;
    uint8_t letter = wavelet_access(&bwt->letters, &rank);
    if (letter == bwt->stand_in && elias_fano_find(&bwt->terminator_rows, *row, &terminators)) {
        *row = terminators;
        return RLCST_TERMINATOR;
    }
    *row = bwt->column.first_rows[bwt->column.codes[letter]] + rank - terminators;
    wavelet_prefetch(&bwt->letters, *row);
    return letter;
}

rlcst_node packed_bwt_extend(const packed_bwt *bwt, rlcst_node rows, uint8_t letter);
rlcst_node packed_bwt_search(const packed_bwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length);
void packed_bwt_search_batch(const packed_bwt *bwt, bwt_query *queries, size_t count);
unsigned packed_bwt_branches(const packed_bwt *bwt, const bwt_range *range, bwt_branch *branches);

#endif
