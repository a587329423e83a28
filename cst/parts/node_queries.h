/* The queries on minima that grammar/array/array.h lists, each on one pair of cursors (Fischer, Mäkinen and
 * Navarro, 2009, with the thresholds of Abeliuk, Cánovas and Navarro, 2013). See queries.h. */
#ifndef CST_TREE_LCP_NODE_QUERIES_H
#define CST_TREE_LCP_NODE_QUERIES_H

#include "grammar/array/query/cursor.h"

enum { PAIRS = GROUP / 2 };

static void seek_one(const array *cells, cursor *at, uint64_t cell) {
    at->cell = cell;
    seek(cells, at, 1);
}

static void seek_pair(const array *cells, cursor ends[2], uint64_t left, uint64_t right) {
    ends[0].cell = left;
    ends[1].cell = right;
    seek(cells, ends, 2);
}

/* Puts a pair of cursors on each block's closing cells, or on its first and last `inner` ones. */
static void seek_blocks(const array *cells, cursor *ends, const rlcst_node *blocks, size_t count,
                        bool inner) {
    for (size_t i = 0; i < count; i++) {
        ends[2 * i].cell = blocks[i].lo + inner;
        ends[2 * i + 1].cell = blocks[i].hi - inner;
    }
    seek(cells, ends, 2 * count);
}

/* Moves each pair of cursors apart until both are on a cell below its depth. */
static ALWAYS_INLINE void spread(const array *cells, cursor *ends, const uint64_t *depths, size_t count,
                                 rlcst_node *blocks) {
    for (size_t i = 0; i < count; i++) {
        if (depths[i] > 0 && ends[2 * i].value >= depths[i])
            climb_left(cells, &ends[2 * i], depths[i]);
        if (depths[i] > 0 && ends[2 * i + 1].value >= depths[i])
            climb_right(cells, &ends[2 * i + 1], depths[i]);
    }
    for (bool moving = true; moving;) {
        moving = false;
        for (size_t i = 0; i < count; i++) {
            if (ends[2 * i].next)
                dive_left(cells, &ends[2 * i], depths[i]);
            if (ends[2 * i + 1].next)
                dive_right(cells, &ends[2 * i + 1], depths[i]);
            moving |= ends[2 * i].next || ends[2 * i + 1].next;
        }
    }
    for (size_t i = 0; i < count; i++)
        blocks[i] =
            depths[i] ? (rlcst_node){ends[2 * i].cell, ends[2 * i + 1].cell} : (rlcst_node){0, cells->length};
}

static rlcst_node spread_pair(const array *cells, cursor ends[2], uint64_t least) {
    rlcst_node block;
    spread(cells, ends, &least, 1, &block);
    return block;
}

static ALWAYS_INLINE uint64_t nearest_below(const array *cells, uint64_t cell, uint64_t threshold,
                                            direction way) {
    if (threshold == 0)
        return RLCST_NONE;
    cursor at;
    seek_one(cells, &at, cell);
    if (at.value >= threshold)
        step_below(cells, &at, threshold, way);
    return at.height ? at.cell : RLCST_NONE;
}

static uint64_t last_below(const array *cells, uint64_t cell, uint64_t threshold) {
    return nearest_below(cells, cell, threshold, LEFTWARDS);
}

static uint64_t first_below(const array *cells, uint64_t cell, uint64_t threshold) {
    return nearest_below(cells, cell, threshold, RIGHTWARDS);
}

/* Leaves the cursors on the block's first and last inner cells. */
static uint64_t seek_depth(const array *cells, cursor ends[2], rlcst_node block) {
    seek_pair(cells, ends, block.lo + 1, block.hi - 1);
    return least_between(cells, &ends[0], &ends[1]);
}

static uint64_t depth(const array *cells, rlcst_node block) {
    cursor ends[2];
    return block.hi - block.lo == 2 ? get(cells, block.lo + 1) : seek_depth(cells, ends, block);
}

static void seek_depths(const array *cells, cursor *ends, const rlcst_node *blocks, size_t count,
                        uint64_t *depths) {
    seek_blocks(cells, ends, blocks, count, true);
    for (size_t i = 0; i < count; i++)
        depths[i] = least_between(cells, &ends[2 * i], &ends[2 * i + 1]);
}

static void depth_many(const array *cells, const rlcst_node *blocks, size_t count, uint64_t *depths) {
    cursor ends[GROUP];
    for (size_t done = 0; done < count; done += PAIRS)
        seek_depths(cells, ends, blocks + done, min_u64(PAIRS, count - done), depths + done);
}

static rlcst_node widen(const array *cells, rlcst_node block, uint64_t least) {
    cursor ends[2];
    seek_pair(cells, ends, block.lo, block.hi);
    return spread_pair(cells, ends, least);
}

static rlcst_node enclose(const array *cells, rlcst_node block, uint64_t *least) {
    cursor ends[2];
    seek_pair(cells, ends, block.lo, block.hi);
    *least = max_u64(ends[0].value, ends[1].value);
    return spread_pair(cells, ends, *least);
}

static void enclose_many(const array *cells, const rlcst_node *blocks, size_t count, rlcst_node *enclosing) {
    cursor ends[GROUP];
    uint64_t depths[PAIRS];
    for (size_t done = 0; done < count; done += PAIRS) {
        size_t pairs = min_u64(PAIRS, count - done);
        seek_blocks(cells, ends, blocks + done, pairs, false);
        for (size_t i = 0; i < pairs; i++)
            depths[i] = max_u64(ends[2 * i].value, ends[2 * i + 1].value);
        spread(cells, ends, depths, pairs, enclosing + done);
    }
}

static rlcst_node complete(const array *cells, rlcst_node block) {
    cursor ends[2];
    uint64_t least = seek_depth(cells, ends, block);
    return spread_pair(cells, ends, least);
}

static void complete_many(const array *cells, const rlcst_node *blocks, size_t count, rlcst_node *completed) {
    cursor ends[GROUP];
    uint64_t depths[PAIRS];
    for (size_t done = 0; done < count; done += PAIRS) {
        size_t pairs = min_u64(PAIRS, count - done);
        seek_depths(cells, ends, blocks + done, pairs, depths);
        spread(cells, ends, depths, pairs, completed + done);
    }
}

static uint64_t next_end(const array *cells, rlcst_node block) {
    if (block.hi == cells->length)
        return RLCST_NONE;
    cursor ends[2];
    seek_pair(cells, ends, block.lo, block.hi);
    if (ends[1].value < ends[0].value)
        return RLCST_NONE;
    step_below(cells, &ends[1], ends[1].value + 1, RIGHTWARDS);
    return ends[1].cell;
}

/* Collects the cells of the block's depth from the cursor's own on. */
static ALWAYS_INLINE size_t collect_cuts(const array *cells, cursor *at, rlcst_node block, uint64_t least,
                                         uint64_t *found, size_t capacity, direction way) {
    size_t count = 0;
    if (at->value <= least && capacity > 0)
        found[count++] = at->cell;
    while (count < capacity && at->cell != (way == RIGHTWARDS ? block.hi - 1 : block.lo + 1)) {
        step_below(cells, at, least + 1, way);
        if (at->cell <= block.lo || at->cell >= block.hi)
            break;
        found[count++] = at->cell;
    }
    return count;
}

static size_t cuts(const array *cells, rlcst_node block, uint64_t from, uint64_t *found, size_t capacity,
                   uint64_t *least) {
    cursor ends[2];
    *least = seek_depth(cells, ends, block);
    if (from + 1 >= block.hi)
        return 0;
    if (from > block.lo)
        seek_one(cells, &ends[0], from + 1);
    return collect_cuts(cells, &ends[0], block, *least, found, capacity, RIGHTWARDS);
}

static size_t last_cuts(const array *cells, rlcst_node block, uint64_t *found, size_t capacity,
                        uint64_t *least) {
    cursor ends[2];
    *least = seek_depth(cells, ends, block);
    return collect_cuts(cells, &ends[1], block, *least, found, capacity, LEFTWARDS);
}

#endif
