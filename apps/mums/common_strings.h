/* Strict multi-MUMs of many genomes from their stored tree of one strand, by counting strings of the first
 * genome. Its time follows that genome's length, where that of strict_mums.h follows the collection's. */
#ifndef APPS_MUMS_COMMON_STRINGS_H
#define APPS_MUMS_COMMON_STRINGS_H

#include "support/base/job.h"

#include <rlcst/mums.h>

/* Gives what strict_mums_find would on both strands, or nothing and sets *declined: if the index lacks such a
 * tree, if its genomes are too few, or if the first genome proves so repetitive that matching them all is
 * quicker. */
RLCST_MUST_CHECK rlcst_status common_strings_find(const rlcst_index *index, uint64_t min_length, job *work,
                                                  rlcst_mum_fn found, void *context, bool *declined,
                                                  rlcst_error *error);

#endif
