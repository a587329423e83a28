/* The node queries of part.h, each on one pair of cursors in LCP (Fischer, Mäkinen and Navarro, 2009, with
 * the thresholds of Abeliuk, Cánovas and Navarro, 2013). This one text serves every form of LCP, and is
 * compiled with each, so that nothing inside a query is an indirect call. The form first defines:
 *
 *   cursor, with `cell` and `value`, and cursor_is_on_cell     get, get_many, range, nth_minimum, length_of
 *   seek, spread, step_below, least_between                    direction, GROUP
 *   merged_lows                                                MOST_LOWS
 *
 * cursor.h and lows.h in grammar/array/query say what each does. */
#ifndef CST_PARTS_NODE_QUERIES_H
#define CST_PARTS_NODE_QUERIES_H

#include "cst/parts/part.h"

enum { PAIRS = GROUP / 2 };

static void seek_one(const void *lcp, cursor *at, uint64_t cell) {
    at->cell = cell;
    seek(lcp, at, 1, NULL);
}

static void seek_pair(const void *lcp, cursor ends[2], uint64_t left, uint64_t right) {
    ends[0].cell = left;
    ends[1].cell = right;
    seek(lcp, ends, 2, NULL);
}

/* Puts a pair of cursors on each node's closing cells, or on its first and last `inner` ones. */
static void seek_nodes(const void *lcp, cursor *ends, const rlcst_node *nodes, size_t count, bool inner) {
    for (size_t i = 0; i < count; i++) {
        ends[2 * i].cell = nodes[i].lo + inner;
        ends[2 * i + 1].cell = nodes[i].hi - inner;
    }
    seek(lcp, ends, 2 * count, NULL);
}

/* The nodes that pairs of cursors close once they have moved apart to cells below their depths. */
static ALWAYS_INLINE void spread_nodes(const void *lcp, cursor *ends, const uint64_t *depths, size_t count,
                                       rlcst_node *nodes) {
    spread(lcp, ends, depths, count);
    for (size_t i = 0; i < count; i++)
        nodes[i] = depths[i] ? (rlcst_node){ends[2 * i].cell, ends[2 * i + 1].cell}
                             : (rlcst_node){0, length_of(lcp)};
}

static rlcst_node spread_pair(const void *lcp, cursor ends[2], uint64_t least) {
    rlcst_node node;
    spread_nodes(lcp, ends, &least, 1, &node);
    return node;
}

static ALWAYS_INLINE uint64_t nearest_below(const void *lcp, uint64_t cell, uint64_t threshold,
                                            direction way) {
    if (threshold == 0)
        return RLCST_NONE;
    cursor at;
    seek_one(lcp, &at, cell);
    if (at.value >= threshold)
        step_below(lcp, &at, threshold, way);
    return cursor_is_on_cell(&at) ? at.cell : RLCST_NONE;
}

static uint64_t last_below(const void *lcp, uint64_t cell, uint64_t threshold) {
    return nearest_below(lcp, cell, threshold, LEFTWARDS);
}

static uint64_t first_below(const void *lcp, uint64_t cell, uint64_t threshold) {
    return nearest_below(lcp, cell, threshold, RIGHTWARDS);
}

/* Leaves the cursors on the node's first and last inner cells. */
static uint64_t seek_depth(const void *lcp, cursor ends[2], rlcst_node node) {
    seek_pair(lcp, ends, node.lo + 1, node.hi - 1);
    return least_between(lcp, &ends[0], &ends[1]);
}

static uint64_t string_depth(const void *lcp, rlcst_node node) {
    cursor ends[2];
    return node.hi - node.lo == 2 ? get(lcp, node.lo + 1) : seek_depth(lcp, ends, node);
}

static void seek_depths(const void *lcp, cursor *ends, const rlcst_node *nodes, size_t count,
                        uint64_t *depths) {
    seek_nodes(lcp, ends, nodes, count, true);
    for (size_t i = 0; i < count; i++)
        depths[i] = least_between(lcp, &ends[2 * i], &ends[2 * i + 1]);
}

static void string_depth_many(const void *lcp, const rlcst_node *nodes, size_t count, uint64_t *depths) {
    cursor ends[GROUP];
    for (size_t done = 0; done < count; done += PAIRS)
        seek_depths(lcp, ends, nodes + done, min_u64(PAIRS, count - done), depths + done);
}

static rlcst_node widen(const void *lcp, rlcst_node node, uint64_t least) {
    cursor ends[2];
    seek_pair(lcp, ends, node.lo, node.hi);
    return spread_pair(lcp, ends, least);
}

static rlcst_node parent(const void *lcp, rlcst_node node, uint64_t *least) {
    cursor ends[2];
    seek_pair(lcp, ends, node.lo, node.hi);
    *least = max_u64(ends[0].value, ends[1].value);
    return spread_pair(lcp, ends, *least);
}

static void parent_many(const void *lcp, const rlcst_node *nodes, size_t count, rlcst_node *parents) {
    cursor ends[GROUP];
    uint64_t depths[PAIRS];
    for (size_t done = 0; done < count; done += PAIRS) {
        size_t pairs = min_u64(PAIRS, count - done);
        seek_nodes(lcp, ends, nodes + done, pairs, false);
        for (size_t i = 0; i < pairs; i++)
            depths[i] = max_u64(ends[2 * i].value, ends[2 * i + 1].value);
        spread_nodes(lcp, ends, depths, pairs, parents + done);
    }
}

_Static_assert(2 * (MOST_LOWS + NODE_MAX_SLOTS) <= PART_MOST_ANCESTORS, "the lows of both sides fit");

static size_t ancestor_depths(const void *lcp, rlcst_node node, uint64_t floor,
                              uint64_t depths[PART_MOST_ANCESTORS]) {
    cursor ends[2];
    seek_pair(lcp, ends, node.lo, node.hi);
    return merged_lows(lcp, ends, floor, depths);
}

static rlcst_node lca(const void *lcp, rlcst_node node) {
    cursor ends[2];
    uint64_t least = seek_depth(lcp, ends, node);
    return spread_pair(lcp, ends, least);
}

static void lca_many(const void *lcp, const rlcst_node *nodes, size_t count, rlcst_node *ancestors) {
    cursor ends[GROUP];
    uint64_t depths[PAIRS];
    for (size_t done = 0; done < count; done += PAIRS) {
        size_t pairs = min_u64(PAIRS, count - done);
        seek_depths(lcp, ends, nodes + done, pairs, depths);
        spread_nodes(lcp, ends, depths, pairs, ancestors + done);
    }
}

static uint64_t next_sibling_end(const void *lcp, rlcst_node node) {
    if (node.hi == length_of(lcp))
        return RLCST_NONE;
    cursor ends[2];
    seek_pair(lcp, ends, node.lo, node.hi);
    if (ends[1].value < ends[0].value)
        return RLCST_NONE;
    step_below(lcp, &ends[1], ends[1].value + 1, RIGHTWARDS);
    return ends[1].cell;
}

/* Collects the cells of the node's depth from the cursor's own on. */
static ALWAYS_INLINE size_t collect_borders(const void *lcp, cursor *at, rlcst_node node, uint64_t least,
                                            uint64_t *found, size_t capacity, direction way) {
    size_t count = 0;
    if (at->value <= least && capacity > 0)
        found[count++] = at->cell;
    while (count < capacity && at->cell != (way == RIGHTWARDS ? node.hi - 1 : node.lo + 1)) {
        step_below(lcp, at, least + 1, way);
        if (at->cell <= node.lo || at->cell >= node.hi)
            break;
        found[count++] = at->cell;
    }
    return count;
}

static size_t borders(const void *lcp, rlcst_node node, uint64_t from, uint64_t *found, size_t capacity,
                      uint64_t *least) {
    cursor ends[2];
    *least = seek_depth(lcp, ends, node);
    if (from + 1 >= node.hi)
        return 0;
    if (from > node.lo)
        seek_one(lcp, &ends[0], from + 1);
    return collect_borders(lcp, &ends[0], node, *least, found, capacity, RIGHTWARDS);
}

static size_t last_borders(const void *lcp, rlcst_node node, uint64_t *found, size_t capacity,
                           uint64_t *least, array_errand *errand) {
    cursor ends[2];
    ends[0].cell = node.lo + 1;
    ends[1].cell = node.hi - 1;
    seek(lcp, ends, 2, errand);
    *least = least_between(lcp, &ends[0], &ends[1]);
    return collect_borders(lcp, &ends[1], node, *least, found, capacity, LEFTWARDS);
}

#define PART_QUERIES                                                                                         \
    {                                                                                                        \
        {get, get_many, range}, {                                                                            \
            last_below, first_below, nth_minimum, string_depth, string_depth_many, widen, parent,            \
                parent_many, ancestor_depths, lca, lca_many, next_sibling_end, borders, last_borders         \
        }                                                                                                    \
    }

#endif
