/* The matches of every other genome against the first, from which strict multi-MUMs are cut. */
#ifndef APPS_MUMS_ANCHORS_H
#define APPS_MUMS_ANCHORS_H

#include "apps/common/analysis_tree.h"

/* A maximal match whose letters occur only once in the first genome. */
typedef struct anchor {
    uint64_t start, end; /* text positions on the first genome's forward strand */
    rlcst_place place;   /* in the other genome */
} anchor;

typedef struct anchor_list {
    anchor *items;
    size_t count, capacity;
} anchor_list;

/* Fills lists[g], which starts zeroed, for each genome g but the first, in order of start. The tree of
 * `first` holds the first genome alone, with all parts. The caller frees the items, also after a failure. */
RLCST_MUST_CHECK rlcst_status anchors_find(const analysis_tree *first, uint64_t min_length,
                                           anchor_list *lists, rlcst_error *error);

#endif
