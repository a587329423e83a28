/* Sampling ISA at evenly spaced positions without walking the text: the samples are read off a grammar of its
 * differences, which is then thrown away. */
#ifndef CST_KINDS_RUNS_ROW_SAMPLES_H
#define CST_KINDS_RUNS_ROW_SAMPLES_H

#include "rlbwt/samples/walk.h"
#include "support/spill/list.h"

/* Writes what row_samples_take reads into an empty list of bytes. */
RLCST_MUST_CHECK bool row_samples_build(const run_store *runs, unsigned shift, spill_list *section);

#endif
