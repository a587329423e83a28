/* Tree depth and level ancestors, by climbing. Tree depths do not fit in O(r) words, so none is stored.
 *
 * A node's ancestors are the values at which LCP falls to a new low, going outwards from its borders. Where
 * they lie close together, ranges of LCP are decoded and scanned; elsewhere two cursors jump from one to the
 * next. The climb ends at the full top of the tree, where tree depth is string depth.
 *
 * The longest paths come from periodic labels, and those are skipped. If a label has period p and its prefix
 * of length d is a node, so is that of length d - p, which is a suffix of it. So going up, the number of
 * ancestors in each window of p letters never falls, and binary search finds how many windows have as many as
 * the first. */
#include "cst/tree/tree.h"

enum {
    PATH_STEPS = 1024, /* paths shorter than this, which are nearly all, are not tested for a period */
    JUMPS = 12,        /* between two looks at how close the ancestors lie */
    DENSE_ROWS = 32,   /* decoding so many rows costs as much as a jump */
    WINDOW_ROWS = 512,
    FIRST_PATIENCE = 8,
};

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
    uint64_t position = RLCST_NONE, patience = FIRST_PATIENCE;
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

/* The string depths of a node's nearest ancestors, and the last of those unless the path has reached the full
 * top. */
typedef struct path {
    rlcst_node node;
    size_t count;
    uint64_t depths[PATH_STEPS];
} path;

static bool reaches_top(const rlcst_tree *tree, const path *up) {
    return up->count > 0 && up->depths[up->count - 1] <= tree->top.full_depth;
}

/* LCP beside one border of a node. `cells[at]` is the border's own, and the others lead away from the node.
 */
typedef struct window {
    uint64_t cells[WINDOW_ROWS + 1];
    size_t at;
} window;

/* Moves to the first cell below `depth`, which is not 0. A 0 after the cells ends the scan. */
static size_t scan_window(const window *side, uint64_t depth) {
    size_t at = side->at;
    while (side->cells[at] >= depth)
        at++;
    return at;
}

/* Climbs on from windows of LCP, for as long as each yields enough ancestors. */
static void scan_path(const rlcst_tree *tree, path *up) {
    window left = {.at = 0}, right = {.at = 0};
    size_t found = WINDOW_ROWS;
    for (bool left_spent = true, right_spent = true; found >= WINDOW_ROWS / DENSE_ROWS / 2;) {
        rlcst_node node = up->node;
        if (node.lo < WINDOW_ROWS || node.hi + WINDOW_ROWS > tree->length)
            return;
        if (left_spent) {
            rlcst_lcp_range(tree, node.lo + 1 - WINDOW_ROWS, WINDOW_ROWS, left.cells);
            for (size_t i = 0; i < WINDOW_ROWS / 2; i++) {
                uint64_t cell = left.cells[i];
                left.cells[i] = left.cells[WINDOW_ROWS - 1 - i];
                left.cells[WINDOW_ROWS - 1 - i] = cell;
            }
            left.at = 0;
        }
        if (right_spent) {
            rlcst_lcp_range(tree, node.hi, WINDOW_ROWS, right.cells);
            right.at = 0;
        }
        for (found = 0;; found++) {
            uint64_t depth = max_u64(left.cells[left.at], right.cells[right.at]);
            if (depth <= tree->top.full_depth || up->count == PATH_STEPS)
                return;
            size_t to_left = scan_window(&left, depth), to_right = scan_window(&right, depth);
            left_spent = to_left == WINDOW_ROWS;
            right_spent = to_right == WINDOW_ROWS;
            if (left_spent || right_spent)
                break;
            up->node = (rlcst_node){up->node.lo - (to_left - left.at), up->node.hi + (to_right - right.at)};
            up->depths[up->count++] = depth;
            left.at = to_left;
            right.at = to_right;
        }
    }
}

/* From a node that is not the root. */
static void find_path(const rlcst_tree *tree, rlcst_node node, path *up) {
    up->node = node;
    up->count = 0;
    while (up->count < PATH_STEPS && !reaches_top(tree, up)) {
        uint64_t rows = node_width(up->node);
        up->count += ASK_NODES(&tree->lcp, climb, &up->node, tree->top.full_depth, up->depths + up->count,
                               min_u64(JUMPS, PATH_STEPS - up->count));
        if (!reaches_top(tree, up) && node_width(up->node) - rows < (uint64_t)JUMPS * DENSE_ROWS)
            scan_path(tree, up);
    }
}

static uint64_t depth_by_path(const rlcst_tree *tree, const path *up) {
    return up->count + (reaches_top(tree, up) ? up->depths[up->count - 1]
                                              : climb(tree, up->node, tree->lcp.length).steps);
}

uint64_t rlcst_tree_depth(const rlcst_tree *tree, rlcst_node node) {
    if (!tree_has_parent(tree, node))
        return tree_has_node(tree, node) ? 0 : RLCST_NONE;
    path up;
    find_path(tree, node, &up);
    return depth_by_path(tree, &up);
}

rlcst_node rlcst_ancestor_at_tree_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth) {
    if (!tree_has_parent(tree, node))
        return tree_has_node(tree, node) && depth == 0 ? node : NO_NODE;
    if (depth <= tree->top.full_depth)
        return rlcst_ancestor_at_string_depth(tree, node, depth);
    path up;
    find_path(tree, node, &up);
    uint64_t own = depth_by_path(tree, &up);
    if (depth >= own)
        return depth == own ? node : NO_NODE;
    if (own - depth <= up.count)
        return ASK_NODES(&tree->lcp, widen, node, up.depths[own - depth - 1]);
    return climb(tree, up.node, own - depth - up.count).node;
}
