/* The succinct suffix array (Mäkinen and Navarro, 2005): the BWT in a wavelet tree, with samples of SA and
 * ISA at regular text positions. docs/format/fm.md gives the bytes.
 *
 * A leaf for the terminators would push a letter of DNA down to a second level. So the wavelet tree holds the
 * rarest letter in their rows, and that letter's ranks are corrected from a list of those rows. */
#ifndef CST_KINDS_FM_FM_H
#define CST_KINDS_FM_FM_H

#include "cst/index/index.h"
#include "support/succinct/elias_fano.h"
#include "support/succinct/wavelet_tree.h"

enum { FM_SA_STEP = 32, FM_ISA_STEP = 64 };

typedef struct fm_bwt {
    uint8_t stand_in;           /* the letter that the wavelet tree has for a terminator */
    elias_fano terminator_rows; /* the rows whose suffixes start a segment */
    packed starts;              /* their SA */
    uint64_t first_row[256];    /* of the suffixes that start with each letter */
    wavelet_tree letters;
} fm_bwt;

typedef struct fm_samples {
    elias_fano rows; /* of the positions that are multiples of FM_SA_STEP */
    packed sa;       /* their positions, divided by the step */
    packed isa;      /* the row of each multiple of FM_ISA_STEP */
} fm_samples;

/* Returns the letter before the suffix in `*row`, which becomes its LF. For RLCST_TERMINATOR, `*row` becomes
 * an index of `starts` instead. */
static inline int fm_step(const fm_bwt *bwt, uint64_t *row) {
    uint64_t rank = *row, terminators = 0;
    uint8_t letter = wavelet_access(&bwt->letters, &rank);
    if (letter == bwt->stand_in && elias_fano_find(&bwt->terminator_rows, *row, &terminators)) {
        *row = terminators;
        return RLCST_TERMINATOR;
    }
    *row = bwt->first_row[letter] + rank - terminators;
    wavelet_prefetch(&bwt->letters, *row);
    return letter;
}

/* Appends the samples that `bwt` implies. They are found by LF steps from many places at once, whose rows
 * come from `runs`, or if that is NULL from `claimed`. RLCST_ERROR_DAMAGED unless those walks join up and
 * spell the index's segments. Linear in n. */
RLCST_MUST_CHECK rlcst_status fm_samples_put(const rlcst_index *index, const fm_bwt *bwt,
                                             const run_list *runs, const fm_samples *claimed, job *work,
                                             buffer *out, rlcst_error *error);

/* With `check`, the span fails unless the samples fit a text of this length. */
fm_samples fm_samples_take(span *in, uint64_t length, bool check);

#endif
