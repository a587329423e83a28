/* SA, ISA or LCP as the tree sees it: a few queries, whatever the form in which it is stored. A query costs
 * one indirect call, outside its loops. Cells, ranges and nodes lie within the array. */
#ifndef CST_PARTS_PART_H
#define CST_PARTS_PART_H

#include "cst/parts/forms.h"
#include "cst/parts/packed_lcp.h"
#include "grammar/array/array.h"
#include "rlbwt/samples/marks.h"
#include "rlbwt/samples/walk.h"
#include "support/base/cpu.h"
#include "support/base/error.h"

/* All that the tree asks of SA and ISA. A hostile file may make the values anything. */
typedef struct cell_queries {
    uint64_t (*get)(const void *form, uint64_t cell);
    void (*get_many)(const void *form, const uint64_t *cells, size_t count, uint64_t *values);
    void (*range)(const void *form, uint64_t first, uint64_t count, uint64_t *values);
} cell_queries;

enum { PART_MOST_ANCESTORS = 1024 };

/* What it also asks of LCP, which counts as followed by a 0. A node [lo, hi) is closed by the cells lo and
 * hi, and its string depth is the least cell between them. "Inner" is any range that is at least 2 wide. */
typedef struct node_queries {
    /* The last cell up to `cell`, or the first from it on, that is below `threshold`; or RLCST_NONE. */
    uint64_t (*last_below)(const void *form, uint64_t cell, uint64_t threshold);
    uint64_t (*first_below)(const void *form, uint64_t cell, uint64_t threshold);
    /* The cell of minimum number `nth` in [lo, hi), where the least value is `least`; or RLCST_NONE. */
    uint64_t (*nth_minimum)(const void *form, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth);

    uint64_t (*string_depth)(const void *form, rlcst_node inner);
    void (*string_depth_many)(const void *form, const rlcst_node *inner, size_t count, uint64_t *depths);
    /* Moves each end outwards to a cell below `depth`. */
    rlcst_node (*widen)(const void *form, rlcst_node node, uint64_t depth);
    /* Widens a node to the larger of its two closing cells, which it stores. */
    rlcst_node (*parent)(const void *form, rlcst_node node, uint64_t *depth);
    void (*parent_many)(const void *form, const rlcst_node *nodes, size_t count, rlcst_node *parents);
    /* Stores the string depths of a node's ancestors, from its parent's up to the first that is at most
     * `floor`, and returns how many. It may stop short after some hundreds. A last depth below `floor` may be
     * too small, unless it is the parent's. */
    size_t (*ancestor_depths)(const void *form, rlcst_node node, uint64_t floor,
                              uint64_t depths[PART_MOST_ANCESTORS]);
    /* Widens a range to its own string depth. */
    rlcst_node (*lca)(const void *form, rlcst_node inner);
    void (*lca_many)(const void *form, const rlcst_node *inner, size_t count, rlcst_node *ancestors);
    uint64_t (*next_sibling_end)(const void *form, rlcst_node node); /* or RLCST_NONE */

    /* Write up to `capacity` of the borders between a node's children: those after `from` in rising order, or
     * the last ones in falling order. They store the string depth and return how many. The errand may be
     * NULL. */
    size_t (*borders)(const void *form, rlcst_node inner, uint64_t from, uint64_t *rows, size_t capacity,
                      uint64_t *depth);
    size_t (*last_borders)(const void *form, rlcst_node inner, uint64_t *rows, size_t capacity,
                           uint64_t *depth, array_errand *errand);
} node_queries;

typedef struct part_queries {
    cell_queries cells;
    node_queries nodes;
} part_queries;

/* ISA as the starts of walks by LF (rlbwt/samples/walk.h), which come from samples or from a thinned grammar.
 */
typedef struct walked_rows {
    const bwt_view *bwt;
    row_samples samples;
    const cell_queries *queries; /* of the grammar */
    array grammar;
} walked_rows;

/* A view of a section; it owns nothing. A part that a tree lacks is zeroed, so no cell is in its range. */
typedef struct tree_part {
    const part_queries *queries;
    uint64_t length;
    bool is_grammar; /* and so can be read on an errand */
    uint64_t step;   /* the distance between its samples; 1 in any other form */
    union {
        array grammar;
        packed_lcp packed;
        marked_rows marks;
        walked_rows walks;
    } form;
} tree_part;

#define ASK_CELLS(part, query, ...) (part)->queries->cells.query(&(part)->form, __VA_ARGS__)
#define ASK_NODES(lcp, query, ...) (lcp)->queries->nodes.query(&(lcp)->form, __VA_ARGS__)

#endif
