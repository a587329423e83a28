/* Going down the tree. A node's children are cut apart by the rows where LCP equals its string depth. */

#include "cst/tree/tree.h"

enum { BORDERS_AT_ONCE = 64 };

size_t rlcst_children(const rlcst_tree *tree, rlcst_node node, uint64_t from, rlcst_node *children,
                      size_t capacity, uint64_t *string_depth) {
    if (!tree_has_node(tree, node) || node_width(node) == 1 || from < node.lo || from >= node.hi ||
        capacity == 0) {
        if (string_depth)
            *string_depth = rlcst_string_depth(tree, node);
        return 0;
    }
    size_t count = 0;
    uint64_t depth = 0, borders[BORDERS_AT_ONCE];
    while (count < capacity && from < node.hi) {
        size_t wanted = min_u64(capacity - count, BORDERS_AT_ONCE);
        size_t found = ASK_NODES(&tree->lcp, borders, node, from, borders, wanted, &depth);
        assert(found <= wanted);
        if (found < wanted)
            borders[found++] = node.hi;
        for (size_t i = 0; i < found; from = borders[i++])
            children[count++] = (rlcst_node){from, borders[i]};
    }
    if (string_depth)
        *string_depth = min_u64(depth, tree->lcp.length);
    /* Only a hostile file leaves an inner node uncut, and a walk down would then never end. */
    return node_width(children[0]) < node_width(node) ? count : 0;
}

rlcst_node rlcst_first_child(const rlcst_tree *tree, rlcst_node node) {
    rlcst_node child;
    return rlcst_children(tree, node, node.lo, &child, 1, NULL) ? child : NO_NODE;
}
