/* Strict multi-MUMs from a tree of the first genome alone. */
#ifndef APPS_MUMS_STRICT_MUMS_H
#define APPS_MUMS_STRICT_MUMS_H

#include "support/base/job.h"

#include <rlcst/mums.h>

/* Gives what a walk over the tree of the whole collection would, in the same order. It needs only the records
 * of `collection`, which has two genomes or more. */
RLCST_MUST_CHECK rlcst_status strict_mums_find(const rlcst_index *collection, uint64_t min_length,
                                               bool both_strands, job *work, rlcst_mum_fn found,
                                               void *context, rlcst_error *error);

#endif
