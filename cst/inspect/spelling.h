/* Checking a BWT against the text that an index of any kind extracts. */
#ifndef CST_INSPECT_SPELLING_H
#define CST_INSPECT_SPELLING_H

#include "cst/index/index.h"

/* Checks that LF spells each segment as the kind extracts it, in O(n) time. `bwt` is that of the reversed
 * text if `reversed` is set. */
RLCST_MUST_CHECK rlcst_status verify_spelling(const rlcst_index *index, const bwt_view *bwt, bool reversed,
                                              job *work, rlcst_error *error);

#endif
