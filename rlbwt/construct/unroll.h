/* Working out every row of a text from its runs. */
#ifndef RLBWT_CONSTRUCT_UNROLL_H
#define RLBWT_CONSTRUCT_UNROLL_H

#include "rlbwt/construct/sort/scan.h"
#include "rlbwt/run_store.h"

/* As sorted_text_rows, in O(r) memory. */
RLCST_MUST_CHECK rlcst_status runs_unroll(const run_store *runs, job *work, unsigned wanted,
                                          row_chunk_fn take, void *context, rlcst_error *error);

/* About the bytes that this needs for SA or LCP. */
uint64_t runs_unroll_memory(uint64_t length, uint64_t runs);

#endif
