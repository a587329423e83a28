/* Strict multi-MUMs from a tree of the first genome alone.
 *
 * The walk in mums.c finds them too, as one choice of its limits, but it needs a tree of both strands of
 * every genome. For nine S. aureus genomes, building and walking that takes 12.4 s of CPU and 909 MB, and
 * this takes 4.9 s and 238 MB. Where that tree is stored already, the walk takes 2.2 s, so each has its use.
 */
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
