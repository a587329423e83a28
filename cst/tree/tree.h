/* The suffix tree from the inside. No topology is stored: a node is its rows, and the LCP array's minima give
 * its neighbours (Fischer, Mäkinen and Navarro, 2009). The parts are checked one by one on opening but not
 * against each other, so what one gives is clamped before it is handed to another. */
#ifndef CST_TREE_TREE_H
#define CST_TREE_TREE_H

#include "cst/index/index.h"
#include "cst/parts/part.h"
#include "cst/tree/top.h"

struct rlcst_tree {
    const rlcst_index *index;
    const bwt_view *bwt;
    uint64_t length;
    tree_part sa, isa, lcp;
    uint64_t wide_rows; /* a node of so many rows has several runs, and mostly every child */
    tree_top top;
    rlcst_node top_rows[];
};

#define NO_NODE ((rlcst_node){0, 0})

static inline bool tree_has_row(const rlcst_tree *tree, uint64_t row) {
    return tree && row < tree->length;
}

static inline bool tree_has_rows(const rlcst_tree *tree, rlcst_node node) {
    return tree && node.lo < node.hi && node.hi <= tree->length;
}

/* Also that the tree has the LCP array. */
static inline bool tree_has_node(const rlcst_tree *tree, rlcst_node node) {
    return tree && node.lo < node.hi && node.hi <= tree->lcp.length;
}

static inline bool tree_has_parent(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_node(tree, node) && node_width(node) < tree->lcp.length;
}

/* The parent that LCP gave, or the root if a hostile file made it no wider: climbing always ends. */
static inline rlcst_node tree_above(const rlcst_tree *tree, rlcst_node node, rlcst_node parent) {
    return node_width(parent) > node_width(node) ? parent : (rlcst_node){0, tree->lcp.length};
}

/* The string depth of the leaf of a position, which may be RLCST_NONE. */
static inline uint64_t tree_suffix_depth(const rlcst_tree *tree, uint64_t position) {
    if (position == RLCST_NONE)
        return RLCST_NONE;
    return collection_segment_end(tree->index->records, position) + 1 - position;
}

/* Two nodes whose LCA is the suffix link of `node`; or none. */
void tree_link_ends(const rlcst_tree *tree, rlcst_node node, rlcst_node *first, rlcst_node *last);

/* The letter at a text position, or RLCST_TERMINATOR; RLCST_NO_LETTER if the tree cannot tell. */
int tree_letter_at(const rlcst_tree *tree, uint64_t position);

/* The `find` and `locate` of the kind. */
void tree_find(const rlcst_index *index, bwt_query *queries, size_t count);
rlcst_status tree_locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found, void *context,
                         rlcst_error *error);

#endif
