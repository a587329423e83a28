/* The suffix and LCP arrays in full, for a one-off job on a text that repeats too little for grammars. */
#ifndef RLBWT_CONSTRUCT_SORT_PLAIN_ARRAYS_H
#define RLBWT_CONSTRUCT_SORT_PLAIN_ARRAYS_H

#include "rlbwt/runs.h"
#include "support/base/job.h"

/* Both are released with free(). */
typedef struct plain_arrays {
    uint32_t *sa, *lcp;
} plain_arrays;

/* Expands the runs of a text that is shorter than 2^31, in O(n). */
RLCST_MUST_CHECK rlcst_status plain_arrays_expand(const run_list *runs, job *work, plain_arrays *arrays,
                                                  rlcst_error *error);

/* The most bytes that plain_arrays_expand holds at once, the runs included. */
uint64_t plain_arrays_memory(const run_list *runs);

#endif
