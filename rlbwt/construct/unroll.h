/* Working out every row of a text from its runs. */
#ifndef RLBWT_CONSTRUCT_UNROLL_H
#define RLBWT_CONSTRUCT_UNROLL_H

#include "rlbwt/construct/sort/scan.h"
#include "rlbwt/runs.h"

/* As sorted_text_rows, in O(n + r log r) time and O(r) memory. */
RLCST_MUST_CHECK rlcst_status runs_unroll(const run_list *runs, job *work, unsigned wanted, row_chunk_fn take,
                                          void *context, rlcst_error *error);

#endif
