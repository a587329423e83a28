/* Iterators. A large node is reached from its neighbour through the LCP array, so no stack is kept. A small
 * subtree is decoded whole: one pass over its range of LCP lists its nodes in post-order, and the same pass
 * from the right lists them in reverse pre-order. */
#include "cst/tree/tree.h"
#include "support/base/memory.h"

enum { SUBTREE_ROWS = 4096, CHILDREN_AT_ONCE = 64 };

/* Rows count from the subtree's first. */
typedef struct listed_node {
    uint32_t lo, hi;
    uint64_t depth; /* of an inner node */
} listed_node;

struct rlcst_walk {
    const rlcst_tree *tree;
    rlcst_order order;
    rlcst_node top, last;
    uint64_t last_depth; /* RLCST_NONE until someone asks */
    bool started, skipping;
    /* The subtree being listed; the nodes [next, count) are still to come. */
    rlcst_node subtree;
    size_t next, count;
    listed_node listed[2 * SUBTREE_ROWS], open[SUBTREE_ROWS + 1];
    uint64_t lcp[SUBTREE_ROWS];
    rlcst_node children[CHILDREN_AT_ONCE]; /* the list, in a walk over children */
};

/* Lists the subtree's nodes in post-order, or their mirror images if the LCP values have been reversed. */
static size_t list_postorder(rlcst_walk *walk, uint32_t rows) {
    listed_node *out = walk->listed, *open = walk->open;
    *open = (listed_node){0, 0, 0}; /* depths are one more on this stack, so that it is never empty */
    for (uint32_t end = 1; end <= rows; end++) {
        uint64_t border = end < rows ? walk->lcp[end] + 1 : 0;
        uint32_t lo = end - 1;
        *out++ = (listed_node){lo, end, RLCST_NONE};
        for (; open->depth > border; open--) {
            lo = open->lo;
            *out++ = (listed_node){lo, end, open->depth - 1};
        }
        open[1] = (listed_node){lo, 0, border};
        open += open->depth < border;
    }
    return (size_t)(out - walk->listed);
}

static void list_subtree(rlcst_walk *walk, rlcst_node subtree) {
    uint32_t rows = (uint32_t)node_width(subtree);
    rlcst_lcp_range(walk->tree, subtree.lo + 1, rows - 1, walk->lcp + 1);
    for (uint32_t i = 1; walk->order == RLCST_PREORDER && i < rows - i; i++) {
        uint64_t left = walk->lcp[i];
        walk->lcp[i] = walk->lcp[rows - i];
        walk->lcp[rows - i] = left;
    }
    walk->subtree = subtree;
    walk->count = list_postorder(walk, rows);
    walk->next = 0;
}

static rlcst_node listed_at(const rlcst_walk *walk, size_t i, uint64_t *depth) {
    bool mirrored = walk->order == RLCST_PREORDER;
    listed_node node = walk->listed[mirrored ? walk->count - 1 - i : i];
    *depth = node.depth;
    if (mirrored)
        return (rlcst_node){walk->subtree.hi - node.hi, walk->subtree.hi - node.lo};
    return (rlcst_node){walk->subtree.lo + node.lo, walk->subtree.lo + node.hi};
}

/* The highest node that starts where `done` ends, within the walk. */
static rlcst_node following(const rlcst_walk *walk, rlcst_node done) {
    if (done.hi >= walk->top.hi)
        return NO_NODE;
    uint64_t end = rlcst_nsv_below(walk->tree, done.hi, rlcst_lcp(walk->tree, done.hi) + 1);
    return (rlcst_node){done.hi, min_u64(end, walk->top.hi)};
}

static rlcst_node next_preorder(const rlcst_walk *walk) {
    if (!walk->started)
        return walk->top;
    rlcst_node child =
        walk->skipping || node_width(walk->last) == 1 ? NO_NODE : rlcst_first_child(walk->tree, walk->last);
    return node_width(child) ? child : following(walk, walk->last);
}

/* A large node comes only after its last child; any other is the start of a new subtree, whose leftmost small
 * part comes first. */
static rlcst_node next_postorder(const rlcst_walk *walk, bool *is_subtree) {
    rlcst_node node = walk->top;
    if (walk->started) {
        if (node_width(walk->last) >= node_width(walk->top))
            return NO_NODE;
        node = rlcst_next_sibling(walk->tree, walk->last);
        if (node_width(node) == 0 || node.hi > walk->top.hi) {
            *is_subtree = false;
            node = rlcst_parent(walk->tree, walk->last);
            return rlcst_is_ancestor(walk->tree, walk->top, node) ? node : walk->top;
        }
    }
    if (node_width(node) <= SUBTREE_ROWS)
        return node;
    uint64_t depth = rlcst_string_depth(walk->tree, (rlcst_node){node.lo, node.lo + SUBTREE_ROWS + 1});
    return (rlcst_node){node.lo,
                        min_u64(rlcst_nsv_below(walk->tree, node.lo, depth + 1), node.lo + SUBTREE_ROWS)};
}

static void list_children(rlcst_walk *walk) {
    walk->next = 0;
    walk->count = rlcst_children(walk->tree, walk->top, walk->started ? walk->last.hi : walk->top.lo,
                                 walk->children, CHILDREN_AT_ONCE, NULL);
}

/* Finds the next node outside the list, and lists its subtree if that is small. */
static rlcst_node advance(rlcst_walk *walk) {
    bool is_subtree = true;
    rlcst_node node = walk->order == RLCST_PREORDER ? next_preorder(walk) : next_postorder(walk, &is_subtree);
    if (is_subtree && node_width(node) > 1 && node_width(node) <= SUBTREE_ROWS)
        list_subtree(walk, node);
    return node;
}

rlcst_node rlcst_walk_next(rlcst_walk *walk) {
    if (walk->next == walk->count && (!walk->started || node_width(walk->last))) {
        walk->last_depth = RLCST_NONE;
        if (walk->order == RLCST_CHILDREN)
            list_children(walk);
        walk->last = walk->order == RLCST_CHILDREN ? NO_NODE : advance(walk);
        walk->started = true;
    }
    walk->skipping = false;
    if (walk->next < walk->count)
        walk->last = walk->order == RLCST_CHILDREN ? walk->children[walk->next++]
                                                   : listed_at(walk, walk->next++, &walk->last_depth);
    return walk->last;
}

uint64_t rlcst_walk_string_depth(const rlcst_walk *walk) {
    return walk->last_depth != RLCST_NONE ? walk->last_depth : rlcst_string_depth(walk->tree, walk->last);
}

void rlcst_walk_skip(rlcst_walk *walk) {
    if (walk->order != RLCST_PREORDER)
        return;
    walk->skipping = true;
    for (uint64_t depth; walk->next < walk->count && listed_at(walk, walk->next, &depth).lo < walk->last.hi;)
        walk->next++;
}

rlcst_status rlcst_walk_create(const rlcst_tree *tree, rlcst_node node, rlcst_order order, rlcst_walk **walk,
                               rlcst_error *error) {
    *walk = NULL;
    if (!tree_has_rows(tree, node) || (unsigned)order > RLCST_CHILDREN)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a walk needs a node of the tree and an order");
    if (!index_has(tree->index, RLCST_PART_LCP))
        return index_require(tree->index, RLCST_PART_LCP, error);
    rlcst_walk *made = memory_array(1, sizeof *made);
    if (!made)
        return fail_memory(error);
    memset(made, 0, offsetof(rlcst_walk, listed));
    made->tree = tree;
    made->order = order;
    made->top = node;
    made->last_depth = RLCST_NONE;
    *walk = made;
    return RLCST_OK;
}

void rlcst_walk_free(rlcst_walk *walk) {
    free(walk);
}
