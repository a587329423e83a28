/* The suffix tree from the inside. No topology is stored: a node is its rows, and the LCP array's minima give
 * its neighbours (Fischer, Mäkinen and Navarro, 2009). The parts are checked one by one on opening but not
 * against each other, so what one gives is clamped before it is handed to another. */
#ifndef CST_TREE_TREE_H
#define CST_TREE_TREE_H

#include "cst/records/collection.h"
#include "grammar/array/array.h"
#include "support/base/rows.h"

/* An array that a one-off index lacks is zeroed, so no cell is in its range. */
struct rlcst_tree {
    const rlcst_index *index;
    rlbwt bwt;
    array sa, isa, lcp;
    text_grammar text;
};

#define NO_NODE ((rlcst_node){0, 0})

static inline bool tree_has_row(const rlcst_tree *tree, uint64_t row) {
    return tree && row < tree->bwt.length;
}

static inline bool tree_has_rows(const rlcst_tree *tree, rlcst_node node) {
    return tree && node.lo < node.hi && node.hi <= tree->bwt.length;
}

/* Also that the tree has the LCP array. */
static inline bool tree_has_node(const rlcst_tree *tree, rlcst_node node) {
    return tree && node.lo < node.hi && node.hi <= tree->lcp.length;
}

static inline bool tree_has_parent(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_node(tree, node) && node_width(node) < tree->lcp.length;
}

/* The parent that the grammar gave, or the root if a hostile file made it no wider: climbing always ends. */
static inline rlcst_node tree_above(const rlcst_tree *tree, rlcst_node node, rlcst_node parent) {
    return node_width(parent) > node_width(node) ? parent : (rlcst_node){0, tree->lcp.length};
}

/* The string depth of the leaf of a position, which may be RLCST_NONE. */
static inline uint64_t tree_suffix_depth(const rlcst_tree *tree, uint64_t position) {
    if (position == RLCST_NONE)
        return RLCST_NONE;
    return collection_segment_end(tree->index->records, position) + 1 - position;
}

/* The letter at a text position, or RLCST_TERMINATOR; RLCST_NO_LETTER if the tree cannot tell. */
int tree_letter_at(const rlcst_tree *tree, uint64_t position);

/* The functions of kind_tree. */
rlcst_status tree_build(rlcst_index *index, index_source *source, rlcst_error *error);
uint64_t tree_least_memory(const index_source *source);
rlcst_status tree_verify(const rlcst_index *index, job *work, rlcst_error *error);
rlcst_node tree_find(const rlcst_index *index, const uint8_t *pattern, size_t length);
rlcst_status tree_locate_rows(const rlcst_index *index, rlcst_node rows, uint64_t length,
                              rlcst_positions_fn found, void *context, rlcst_error *error);

#endif
