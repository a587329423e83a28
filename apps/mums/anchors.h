/* The matches of every other genome against the first, from which strict multi-MUMs are cut. */
#ifndef APPS_MUMS_ANCHORS_H
#define APPS_MUMS_ANCHORS_H

#include "apps/common/analysis_tree.h"
#include "apps/common/anchor_list.h"

/* Fills lists[g], which starts zeroed, for each genome g but the first, in order of start. The tree of
 * `first` holds the first genome alone, with all parts. The caller frees the items, also after a failure. */
RLCST_MUST_CHECK rlcst_status anchors_find(const analysis_tree *first, uint64_t min_length,
                                           anchor_list *lists, rlcst_error *error);

#endif
