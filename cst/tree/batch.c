/* Batches of operations on nodes. Each sets the special cases aside and hands the rest to the grammar or
 * the BWT at once. */
#include "cst/tree/tree.h"
#include "support/sequence/alphabet.h"

enum { CHUNK = 256, LINK_CHUNK = 64 };

/* Some of a chunk's nodes, with their places in the batch. */
typedef struct picked {
    rlcst_node nodes[CHUNK];
    size_t places[CHUNK], count;
} picked;

static void pick(picked *some, rlcst_node node, size_t place) {
    some->nodes[some->count] = node;
    some->places[some->count++] = place;
}

void rlcst_parent_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count, rlcst_node *parents) {
    for (size_t i = 0; i < count;) {
        picked some;
        for (some.count = 0; i < count && some.count < CHUNK; i++) {
            top_place place;
            if (!tree_has_parent(tree, nodes[i]))
                parents[i] = NO_NODE;
            else if (top_finds_node(&tree->top, nodes[i], &place))
                parents[i] = tree->top.rows[place.above];
            else
                pick(&some, nodes[i], i);
        }
        rlcst_node found[CHUNK];
        if (some.count)
            ASK_NODES(&tree->lcp, parent_many, some.nodes, some.count, found);
        for (size_t j = 0; j < some.count; j++)
            parents[some.places[j]] = tree_above(tree, some.nodes[j], found[j]);
    }
}

void rlcst_lca_batch(const rlcst_tree *tree, const rlcst_node *nodes, const rlcst_node *others, size_t count,
                     rlcst_node *ancestors) {
    for (size_t i = 0; i < count;) {
        picked some;
        for (some.count = 0; i < count && some.count < CHUNK; i++) {
            bool valid = tree_has_node(tree, nodes[i]) && tree_has_node(tree, others[i]);
            ancestors[i] = valid ? node_hull(nodes[i], others[i]) : NO_NODE;
            top_place place;
            if (valid && top_finds_lca(&tree->top, ancestors[i], &place))
                ancestors[i] = tree->top.rows[place.string];
            else if (node_width(ancestors[i]) > 1)
                pick(&some, ancestors[i], i);
        }
        if (some.count)
            ASK_NODES(&tree->lcp, lca_many, some.nodes, some.count, some.nodes);
        for (size_t j = 0; j < some.count; j++)
            ancestors[some.places[j]] = some.nodes[j];
    }
}

void rlcst_string_depth_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count,
                              uint64_t *depths) {
    for (size_t i = 0; i < count;) {
        picked inner, leaves;
        for (inner.count = leaves.count = 0; i < count && inner.count + leaves.count < CHUNK; i++) {
            top_place place;
            if (!tree_has_node(tree, nodes[i]) && !rlcst_is_leaf(tree, nodes[i]))
                depths[i] = RLCST_NONE;
            else if (top_finds_lca(&tree->top, nodes[i], &place))
                depths[i] = place.depth;
            else
                pick(node_width(nodes[i]) == 1 ? &leaves : &inner, nodes[i], i);
        }
        uint64_t found[CHUNK];
        if (inner.count)
            ASK_NODES(&tree->lcp, string_depth_many, inner.nodes, inner.count, found);
        for (size_t j = 0; j < inner.count; j++)
            depths[inner.places[j]] = min_u64(found[j], tree->lcp.length);
        for (size_t j = 0; j < leaves.count; j++)
            found[j] = leaves.nodes[j].lo;
        rlcst_sa_batch(tree, found, leaves.count, found);
        for (size_t j = 0; j < leaves.count; j++)
            depths[leaves.places[j]] = tree_suffix_depth(tree, found[j]);
    }
}

void rlcst_slink_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count, rlcst_node *links) {
    for (size_t first = 0, size; first < count; first += size) {
        size = min_u64(count - first, LINK_CHUNK);
        rlcst_node ends[2][LINK_CHUNK];
        for (size_t i = 0; i < size; i++)
            tree_link_ends(tree, nodes[first + i], &ends[0][i], &ends[1][i]);
        rlcst_lca_batch(tree, ends[0], ends[1], size, links + first);
    }
}

void rlcst_wlink_batch(const rlcst_tree *tree, const rlcst_node *nodes, const char *letters, size_t count,
                       rlcst_node *links) {
    for (size_t i = 0; i < count; i++)
        links[i] = tree_has_rows(tree, nodes[i]) ? nodes[i] : NO_NODE;
    for (size_t first = 0; tree && first < count; first += CHUNK) {
        int folded[CHUNK];
        size_t size = min_u64(count - first, CHUNK);
        for (size_t i = 0; i < size; i++)
            folded[i] = alphabet_fold(tree->index->alphabet, (uint8_t)letters[first + i]);
        bwt_extend_batch(tree->bwt, links + first, folded, size);
    }
}

void rlcst_backward_search_batch(const rlcst_tree *tree, rlcst_backward_search *searches, size_t count) {
    if (tree)
        bwt_search_batch(tree->bwt, searches, count);
}
