/* Tree depth and level ancestors, by climbing. Tree depths do not fit in O(r) words, so none is stored.
 *
 * Long paths come from periodic labels, and those are skipped. If a label has period p and its prefix of
 * length d is a node, so is that of length d - p, which is a suffix of it. So going up, the number of
 * ancestors in each window of p letters never falls, and binary search finds how many windows have as many as
 * the first. */
#include "cst/tree/tree.h"

/* Paths shorter than this, which are nearly all, are not tested for a period. */
enum { PLAIN_STEPS = 48 };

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

/* Goes up `most_steps` edges, or to the root. Periods are tested against an anchor that moves at doubling
 * distances, as in Brent's search for a cycle. */
static climber climb(const rlcst_tree *tree, rlcst_node node, uint64_t most_steps) {
    climber at = {tree, node, 0, 0}, anchor = at;
    uint64_t position = RLCST_NONE, patience = PLAIN_STEPS;
    while (at.steps < most_steps && step_up(&at)) {
        if (has_period(anchor, position, at)) {
            at = skip_period(at, anchor.depth - at.depth, at.steps - anchor.steps, most_steps);
            anchor = at;
        } else if (at.steps - anchor.steps >= patience) {
            anchor = at;
            position = rlcst_sa(tree, node.lo);
            patience *= 2;
        }
    }
    return at;
}

uint64_t rlcst_tree_depth(const rlcst_tree *tree, rlcst_node node) {
    return tree_has_node(tree, node) ? climb(tree, node, tree->lcp.length).steps : RLCST_NONE;
}

rlcst_node rlcst_ancestor_at_tree_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth) {
    uint64_t own = rlcst_tree_depth(tree, node);
    return own == RLCST_NONE || depth > own ? NO_NODE : climb(tree, node, own - depth).node;
}
