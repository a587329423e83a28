/* The succinct suffix array (Mäkinen and Navarro, 2005): the BWT in a wavelet tree, with samples of SA and
 * ISA at regular text positions. docs/format/fm.md gives the bytes. */
#ifndef CST_KINDS_FM_FM_H
#define CST_KINDS_FM_FM_H

#include "cst/index/index.h"

enum { FM_SA_STEP = 32, FM_ISA_STEP = 64 };

typedef struct fm_samples {
    elias_fano rows; /* of the positions that are multiples of FM_SA_STEP */
    packed sa;       /* their positions, divided by the step */
    packed isa;      /* the row of each multiple of FM_ISA_STEP */
} fm_samples;

/* The row of position `number` times FM_SA_STEP. */
typedef struct fm_sample {
    uint64_t row, number;
} fm_sample;

/* Writes the section into an empty list of bytes, from all samples in row order, which it leaves in another.
 */
RLCST_MUST_CHECK bool fm_samples_write(spill_list *samples, uint64_t length, spill_list *bytes);

/* Appends the samples that `bwt` implies. They are found by LF steps from many places at once, whose rows
 * come from `claimed`. RLCST_ERROR_DAMAGED unless those walks join up and spell the index's segments. Linear
 * in n. */
RLCST_MUST_CHECK rlcst_status fm_samples_trace(const rlcst_index *index, const packed_bwt *bwt,
                                               const fm_samples *claimed, job *work, buffer *out,
                                               rlcst_error *error);

/* With `check`, the span fails unless the samples fit a text of this length. */
fm_samples fm_samples_take(span *in, uint64_t length, bool check);

#endif
