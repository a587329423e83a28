/* Going down the tree. A node's children are cut apart by the rows where LCP equals its string depth. */
#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

enum {
    BORDERS_AT_ONCE = 64,
    /* Terminators sort first, so in DNA the children with a letter are among the last four. */
    LAST_CHILDREN = 4,
};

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

static int edge_letter(const rlcst_tree *tree, uint64_t row, uint64_t depth) {
    uint64_t position = rlcst_sa(tree, row);
    return position == RLCST_NONE ? RLCST_NO_LETTER : tree_letter_at(tree, position + depth);
}

/* The row where child `number` starts; node.hi past the last. */
static uint64_t child_start(const rlcst_tree *tree, rlcst_node node, uint64_t depth, uint64_t number) {
    return number
               ? min_u64(ASK_NODES(&tree->lcp, nth_minimum, node.lo + 1, node.hi, depth, number - 1), node.hi)
               : node.lo;
}

/* Among any number of children: gallops over their numbers, then bisects. */
static rlcst_node search_children(const rlcst_tree *tree, rlcst_node node, uint64_t depth, int letter) {
    for (uint64_t first = 0, end = UINT64_MAX; first < end;) {
        uint64_t number = end == UINT64_MAX ? 2 * first : first + (end - first) / 2;
        uint64_t start = child_start(tree, node, depth, number);
        int found = start < node.hi ? edge_letter(tree, start, depth) : UINT8_MAX + 1;
        if (found == letter)
            return (rlcst_node){start, max_u64(start + 1, child_start(tree, node, depth, number + 1))};
        if (found < letter)
            first = number + 1;
        else
            end = number;
    }
    return NO_NODE;
}

rlcst_node rlcst_child(const rlcst_tree *tree, rlcst_node node, int letter) {
    int wanted = tree_has_node(tree, node) && node_width(node) > 1
                     ? pattern_fold_letter(tree->index->alphabet, letter)
                     : RLCST_NO_LETTER;
    if (wanted < 0 || tree->bwt->column.codes[wanted] < 0)
        return NO_NODE;
    if (!tree_has_parent(tree, node))
        return bwt_extend(tree->bwt, node, (uint8_t)wanted);
    /* No more children follow the wanted one than there are larger letters, so the search starts that far
     * back. */
    size_t larger = tree->bwt->column.letter_count - 1 - (size_t)tree->bwt->column.codes[wanted];
    size_t most = min_u64(larger + 1, LAST_CHILDREN);
    uint64_t depth, borders[LAST_CHILDREN + 1] = {node.hi};
    size_t count = ASK_NODES(&tree->lcp, last_borders, node, borders + 1, most, &depth);
    if (count < most)
        borders[++count] = node.lo;
    for (size_t i = count; i > 0; i--) {
        int found = edge_letter(tree, borders[i], depth);
        if (found == wanted)
            return (rlcst_node){borders[i], borders[i - 1]};
        if (found > wanted)
            return i == count && borders[i] > node.lo
                       ? search_children(tree, (rlcst_node){node.lo, borders[i]}, depth, wanted)
                       : NO_NODE;
    }
    return NO_NODE;
}
