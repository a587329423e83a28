/* Reading the whole text back out of an index of any kind, to sort it again or to check a BWT against it. */
#ifndef CST_INDEX_REREAD_H
#define CST_INDEX_REREAD_H

#include "cst/index/index.h"

/* Sorts the text anew, as its letters stream out of the index into a front end. The reversed text is the
 * segments from last to first, each backwards and with a terminator after it. Errors: MEMORY, STOPPED,
 * UNSUPPORTED. */
RLCST_MUST_CHECK rlcst_status text_runs(const rlcst_index *index, bool reversed, job *work, run_list *runs,
                                        rlcst_error *error);

/* Checks that LF spells each segment as the kind extracts it, in O(n) time. `bwt` is that of the reversed
 * text if `reversed` is set. */
RLCST_MUST_CHECK rlcst_status verify_spelling(const rlcst_index *index, const rlbwt *bwt, bool reversed,
                                              job *work, rlcst_error *error);

#endif
