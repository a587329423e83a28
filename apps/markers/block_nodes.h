/* The inner nodes that end in a block of rows, in post-order, from one pass over LCP with a stack. A node may
 * begin before its block, so blocks can be cut anywhere and need nothing from each other. */
#ifndef APPS_MARKERS_BLOCK_NODES_H
#define APPS_MARKERS_BLOCK_NODES_H

#include <rlcst/core.h>

enum { BLOCK_ROWS = 1 << 15 };

typedef struct block_node {
    rlcst_node rows;
    uint64_t depth, parent_depth; /* string depths, capped */
} block_node;

typedef struct block_nodes {
    const rlcst_tree *tree;
    uint64_t cap, min_rows;
    rlcst_node block;
    uint64_t hi;              /* where the nodes end that are closed next */
    uint64_t lcp[BLOCK_ROWS]; /* cell i is for the row block.lo + i + 1 */
    /* The nodes that hold the rows on both sides of the last border passed, with the deepest on top. Those
     * above the lowest are looked up in the tree only when that one ends. */
    struct open_node {
        uint64_t lo, depth;
    } stack[BLOCK_ROWS + 1];
    size_t top;
} block_nodes;

/* The tree is taken as cut off at string depth `cap`, and nodes of fewer than `min_rows` rows are left out.
 */
void block_nodes_start(block_nodes *pass, const rlcst_tree *tree, rlcst_node block, uint64_t cap,
                       uint64_t min_rows);

/* False at the block's end. The root is never given. */
bool block_nodes_next(block_nodes *pass, block_node *node);

#endif
