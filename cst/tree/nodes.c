/* The operations on nodes that go up or across the tree, and those on labels (Table 3 of Gagie, Navarro and
 * Prezza). */
#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

bool rlcst_is_no_node(rlcst_node node) {
    return node.lo >= node.hi;
}

bool rlcst_same_node(rlcst_node node, rlcst_node other) {
    return rlcst_is_no_node(node) ? rlcst_is_no_node(other) : node.lo == other.lo && node.hi == other.hi;
}

rlcst_node rlcst_root(const rlcst_tree *tree) {
    return tree ? (rlcst_node){0, tree->length} : NO_NODE;
}

rlcst_node rlcst_leaf(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? (rlcst_node){row, row + 1} : NO_NODE;
}

bool rlcst_is_leaf(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_rows(tree, node) && node_width(node) == 1;
}

uint64_t rlcst_leaf_count(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_rows(tree, node) ? node_width(node) : 0;
}

bool rlcst_is_ancestor(const rlcst_tree *tree, rlcst_node node, rlcst_node descendant) {
    return tree_has_rows(tree, node) && tree_has_rows(tree, descendant) && node.lo <= descendant.lo &&
           descendant.hi <= node.hi;
}

uint64_t rlcst_position(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_rows(tree, node) ? rlcst_sa(tree, node.lo) : RLCST_NONE;
}

rlcst_node rlcst_parent_with_depth(const rlcst_tree *tree, rlcst_node node, uint64_t *string_depth) {
    uint64_t depth = RLCST_NONE;
    rlcst_node parent = NO_NODE;
    top_place place;
    if (tree_has_parent(tree, node) && top_finds_node(&tree->top, node, &place)) {
        parent = tree->top.rows[place.above];
        depth = place.above_depth;
    } else if (tree_has_parent(tree, node)) {
        parent = tree_above(tree, node, ASK_NODES(&tree->lcp, parent, node, &depth));
    }
    if (string_depth)
        *string_depth = depth;
    return parent;
}

rlcst_node rlcst_parent(const rlcst_tree *tree, rlcst_node node) {
    return rlcst_parent_with_depth(tree, node, NULL);
}

rlcst_node rlcst_next_sibling(const rlcst_tree *tree, rlcst_node node) {
    if (!tree_has_node(tree, node))
        return NO_NODE;
    top_place place;
    if (top_finds_node(&tree->top, node, &place)) {
        const rlcst_node *siblings = top_extensions(&tree->top, place.above);
        for (unsigned code = 0; code < tree->top.letters; code++)
            if (siblings[code].lo == node.hi)
                return siblings[code];
        return NO_NODE;
    }
    uint64_t end = ASK_NODES(&tree->lcp, next_sibling_end, node);
    return end == RLCST_NONE ? NO_NODE : (rlcst_node){node.hi, end};
}

rlcst_node rlcst_lca(const rlcst_tree *tree, rlcst_node node, rlcst_node other) {
    if (!tree_has_node(tree, node) || !tree_has_node(tree, other))
        return NO_NODE;
    rlcst_node both = node_hull(node, other);
    top_place place;
    if (top_finds_lca(&tree->top, both, &place))
        return tree->top.rows[place.string];
    return node_width(both) == 1 ? both : ASK_NODES(&tree->lcp, lca, both);
}

uint64_t rlcst_string_depth(const rlcst_tree *tree, rlcst_node node) {
    if (rlcst_is_leaf(tree, node))
        return tree_suffix_depth(tree, rlcst_sa(tree, node.lo));
    if (!tree_has_node(tree, node))
        return RLCST_NONE;
    top_place place;
    return top_finds_lca(&tree->top, node, &place)
               ? place.depth
               : min_u64(ASK_NODES(&tree->lcp, string_depth, node), tree->lcp.length);
}

rlcst_node rlcst_ancestor_at_string_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth) {
    if (!tree_has_node(tree, node))
        return NO_NODE;
    rlcst_node ancestor = ASK_NODES(&tree->lcp, widen, node, depth);
    if (depth == 0 || node_width(ancestor) > node_width(node))
        return ancestor;
    uint64_t own = rlcst_string_depth(tree, node);
    return own != RLCST_NONE && own >= depth ? node : NO_NODE;
}

void tree_link_ends(const rlcst_tree *tree, rlcst_node node, rlcst_node *first, rlcst_node *last) {
    if (!tree_has_parent(tree, node) || node.lo < tree->bwt->column.segments) {
        *first = *last = tree_has_parent(tree, node) ? rlcst_root(tree) : NO_NODE;
        return;
    }
    *first = rlcst_leaf(tree, bwt_lf_inverse(tree->bwt, node.lo));
    *last = node_width(node) == 1 ? *first : rlcst_leaf(tree, bwt_lf_inverse(tree->bwt, node.hi - 1));
}

rlcst_node rlcst_slink(const rlcst_tree *tree, rlcst_node node) {
    rlcst_node first, last;
    tree_link_ends(tree, node, &first, &last);
    return rlcst_lca(tree, first, last);
}

rlcst_node rlcst_slink_times(const rlcst_tree *tree, rlcst_node node, uint64_t times) {
    uint64_t depth = rlcst_string_depth(tree, node), position = rlcst_position(tree, node);
    if (!tree_has_node(tree, node) || position == RLCST_NONE || times > depth)
        return NO_NODE;
    if (times == depth)
        return rlcst_root(tree);
    rlcst_node leaf = rlcst_leaf(tree, rlcst_isa(tree, position + times));
    if (node_width(node) == 1 || node_width(leaf) == 0)
        return leaf;
    return ASK_NODES(&tree->lcp, widen, leaf, depth - times);
}

rlcst_node rlcst_wlink(const rlcst_tree *tree, rlcst_node node, int letter) {
    int folded =
        tree_has_rows(tree, node) ? pattern_fold_letter(tree->index->alphabet, letter) : RLCST_NO_LETTER;
    return folded < 0 ? NO_NODE : bwt_extend(tree->bwt, node, (uint8_t)folded);
}

bool rlcst_is_left_maximal(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_rows(tree, node) && !bwt_is_one_run(tree->bwt, node);
}

int rlcst_letter(const rlcst_tree *tree, rlcst_node node, uint64_t offset) {
    uint64_t depth = rlcst_string_depth(tree, node), position = rlcst_position(tree, node);
    if (depth == RLCST_NONE || position == RLCST_NONE || offset >= depth)
        return RLCST_NO_LETTER;
    return tree_letter_at(tree, position + offset);
}

uint64_t rlcst_label(const rlcst_tree *tree, rlcst_node node, char *letters, size_t capacity) {
    uint64_t depth = rlcst_string_depth(tree, node), position = rlcst_position(tree, node);
    if (depth == RLCST_NONE || position == RLCST_NONE)
        return RLCST_NONE;
    uint64_t length = min_u64(depth, tree_suffix_depth(tree, position) - 1),
             wanted = min_u64(length, capacity);
    return wanted == 0 || rlcst_extract_text(tree->index, position, wanted, letters) == wanted ? length
                                                                                               : RLCST_NONE;
}

rlcst_node rlcst_locus(const rlcst_tree *tree, const char *pattern, size_t length) {
    return tree ? rlcst_find(tree->index, pattern, length) : NO_NODE;
}

uint64_t rlcst_lce(const rlcst_tree *tree, uint64_t position, uint64_t other) {
    if (position == other)
        return tree_has_row(tree, position) ? tree_suffix_depth(tree, position) - 1 : RLCST_NONE;
    uint64_t rows[2] = {position, other};
    rlcst_isa_batch(tree, rows, 2, rows);
    uint64_t last = max_u64(rows[0], rows[1]);
    return last == RLCST_NONE ? RLCST_NONE
                              : rlcst_string_depth(tree, (rlcst_node){min_u64(rows[0], rows[1]), last + 1});
}
