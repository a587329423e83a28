/* Tree depth and level ancestors, by climbing. Tree depths do not fit in O(r) words, so none is stored.
 *
 * A node's ancestors are the values at which LCP falls to a new low, going outwards from its borders. They
 * are listed some hundreds at a time. The climb ends at the full top of the tree, where tree depth is string
 * depth.
 *
 * The longest paths come from periodic labels, and those are skipped. If a label has period p and its prefix
 * of length d is a node, so is that of length d - p, which is a suffix of it. So going up, the number of
 * ancestors in each window of p letters never falls, and binary search finds how many windows have as many as
 * the first. */
#include "cst/tree/tree.h"

/* Testing a step for a period costs about as much as listing so many ancestors. */
enum { FIRST_PATIENCE = 4, LEAPS_A_TEST = 128 };

typedef struct climber {
    const rlcst_tree *tree;
    rlcst_node node;
    uint64_t depth; /* the string depth, once it has moved */
    uint64_t steps;
} climber;

static bool step_up(climber *at) {
    uint64_t depth;
    rlcst_node parent = rlcst_parent_with_depth(at->tree, at->node, &depth);
    if (node_width(parent) == 0)
        return false;
    *at = (climber){at->tree, parent, depth, at->steps + 1};
    return true;
}

/* The ancestor whose string depth is `windows` periods less, with the steps that it would be away if every
 * window on the way held `each` nodes. */
static climber skip_windows(climber from, uint64_t period, uint64_t each, uint64_t windows) {
    const tree_part *lcp = &from.tree->lcp;
    uint64_t depth = from.depth - windows * period;
    return (climber){from.tree, ASK_NODES(lcp, widen, from.node, depth), depth, from.steps + windows * each};
}

static bool window_holds(climber from, uint64_t period, uint64_t each) {
    climber at = from;
    while (at.steps < from.steps + each)
        if (!step_up(&at))
            return false;
    return at.depth + period == from.depth;
}

/* The window below `at` holds `each` nodes. Skips all that follow with as many, within `most_steps`. */
static climber skip_period(climber at, uint64_t period, uint64_t each, uint64_t most_steps) {
    uint64_t good = 0, bad = min_u64(at.depth / period, (most_steps - at.steps) / each) + 1;
    for (uint64_t stride = 1; bad - good > 1; stride *= 2) {
        uint64_t windows = good + min_u64(stride, (bad - good) / 2);
        if (window_holds(skip_windows(at, period, each, windows - 1), period, each))
            good = windows;
        else
            bad = windows;
        stride = min_u64(stride, bad);
    }
    return good ? skip_windows(at, period, each, good) : at;
}

/* Whether the anchor's label, which occurs at `position`, goes on as the ancestor's from where that is
 * shorter. */
static bool has_period(climber anchor, uint64_t position, climber ancestor) {
    uint64_t period = anchor.depth - ancestor.depth;
    if (ancestor.depth >= anchor.depth || period > ancestor.depth / 2 || position == RLCST_NONE)
        return false;
    uint64_t row = rlcst_isa(anchor.tree, position + period);
    return ancestor.node.lo <= row && row < ancestor.node.hi;
}

/* Goes up until it has taken `until` steps, or to the root, without a look at periods. */
static climber leap(climber at, uint64_t until) {
    uint64_t depths[PART_MOST_ANCESTORS];
    while (at.steps < until && tree_has_parent(at.tree, at.node)) {
        size_t count =
            min_u64(ASK_NODES(&at.tree->lcp, ancestor_depths, at.node, 0, depths), until - at.steps);
        rlcst_node above = ASK_NODES(&at.tree->lcp, widen, at.node, depths[count - 1]);
        at = (climber){at.tree, tree_above(at.tree, at.node, above), depths[count - 1], at.steps + count};
    }
    return at;
}

/* Goes up `most_steps` edges, or to the root. Periods are tested against an anchor that moves at doubling
 * distances, as in Brent's search for a cycle. */
static climber climb(const rlcst_tree *tree, rlcst_node node, uint64_t most_steps) {
    climber at = {tree, node, 0, 0}, anchor = at;
    uint64_t position = RLCST_NONE, patience = FIRST_PATIENCE;
    while (at.steps < most_steps && step_up(&at)) {
        if (has_period(anchor, position, at)) {
            at = skip_period(at, anchor.depth - at.depth, at.steps - anchor.steps, most_steps);
            anchor = at;
        } else if (at.steps - anchor.steps >= patience) {
            anchor = at = leap(at, min_u64(at.steps + LEAPS_A_TEST * patience, most_steps));
            position = rlcst_sa(tree, node.lo);
            patience *= 2;
        }
    }
    return at;
}

/* A node's nearest ancestors, which nearly always reach the full top of the tree. */
typedef struct path {
    uint64_t depths[PART_MOST_ANCESTORS];
    size_t count;
    rlcst_node last; /* unless they do */
    uint64_t tree_depth;
} path;

/* From a node that is not the root. In the full top, a node has an ancestor at every smaller string depth. */
static void find_path(const rlcst_tree *tree, rlcst_node node, path *up) {
    uint64_t full_depth = tree->top.full_depth;
    up->count = ASK_NODES(&tree->lcp, ancestor_depths, node, full_depth, up->depths);
    uint64_t *depth = &up->depths[up->count - 1];
    if (up->count > 1 && *depth < full_depth)
        *depth = full_depth - 1;
    up->last = *depth > full_depth ? ASK_NODES(&tree->lcp, widen, node, *depth) : rlcst_root(tree);
    up->tree_depth =
        up->count + (*depth > full_depth ? climb(tree, up->last, tree->lcp.length).steps : *depth);
}

uint64_t rlcst_tree_depth(const rlcst_tree *tree, rlcst_node node) {
    if (!tree_has_parent(tree, node))
        return tree_has_node(tree, node) ? 0 : RLCST_NONE;
    path up;
    find_path(tree, node, &up);
    return up.tree_depth;
}

rlcst_node rlcst_ancestor_at_tree_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth) {
    if (!tree_has_parent(tree, node))
        return tree_has_node(tree, node) && depth == 0 ? node : NO_NODE;
    if (depth <= tree->top.full_depth)
        return rlcst_ancestor_at_string_depth(tree, node, depth);
    path up;
    find_path(tree, node, &up);
    if (depth >= up.tree_depth)
        return depth == up.tree_depth ? node : NO_NODE;
    uint64_t steps = up.tree_depth - depth;
    return steps <= up.count ? ASK_NODES(&tree->lcp, widen, node, up.depths[steps - 1])
                             : climb(tree, up.last, steps - up.count).node;
}
