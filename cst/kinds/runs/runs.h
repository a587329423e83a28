/* The r-index (Gagie, Navarro and Prezza, section 3) as a kind of index, in O(r) words. */
#ifndef CST_KINDS_RUNS_RUNS_H
#define CST_KINDS_RUNS_RUNS_H

#include "cst/index/index.h"
#include "rlbwt/samples/phi.h"
#include "rlbwt/samples/walk.h"

typedef struct runs_index {
    const bwt_view *bwt;
    phi_table phi;
    row_samples samples;
} runs_index;

/* The kind's `verify`. */
rlcst_status runs_verify(const rlcst_index *index, job *work, rlcst_error *error);

#endif
