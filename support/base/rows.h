/* Intervals of rows, which the tree and the analyses on it both work with. */
#ifndef SUPPORT_BASE_ROWS_H
#define SUPPORT_BASE_ROWS_H

#include "support/base/bits.h"

#include <rlcst/core.h>

static inline uint64_t node_width(rlcst_node node) {
    return node.hi - node.lo;
}

static inline rlcst_node node_hull(rlcst_node node, rlcst_node other) {
    return (rlcst_node){min_u64(node.lo, other.lo), max_u64(node.hi, other.hi)};
}

#endif
