/* Sampling ISA at evenly spaced positions without walking the text: the samples are read off a grammar of its
 * differences, which is then thrown away. */
#ifndef CST_KINDS_RUNS_ROW_SAMPLES_H
#define CST_KINDS_RUNS_ROW_SAMPLES_H

#include "rlbwt/samples/walk.h"
#include "support/base/job.h"

/* Appends what row_samples_take reads. */
RLCST_MUST_CHECK rlcst_status row_samples_build(const run_list *runs, unsigned shift, job *work, buffer *out,
                                                rlcst_error *error);

#endif
