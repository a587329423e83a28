/* The top of the tree: the rows of every string of a few letters, kept in memory. A node up there is so wide
 * that its borders lie far apart in LCP, and the LCA of two distant nodes is nearly always one of them. The
 * table answers for those without reading LCP. */
#ifndef CST_TREE_TOP_H
#define CST_TREE_TOP_H

#include "rlbwt/bwt.h"
#include "support/base/rows.h"

/* The strings are in order of length and then of their letters, so the extensions of string i start at number
 * i * letters + 1. Zeroed, it is a table that knows nothing. */
typedef struct tree_top {
    const rlcst_node *rows; /* {0, 0} for a string that does not occur */
    unsigned letters, depth;
    unsigned full_depth; /* every string of so many letters occurs, so every shorter one is a node */
    uint64_t least_rows; /* a narrower range is not worth looking up */
} tree_top;

/* The strings that a text with so many runs has room for. */
size_t top_capacity(uint64_t run_count);

/* Fills `rows`, which has that capacity. */
tree_top top_make(const bwt_view *bwt, rlcst_node *rows, size_t capacity);

/* The longest string in the table whose rows hold a range, and the longest whose rows are more than that
 * one's. */
typedef struct top_place {
    size_t string, above;
    unsigned depth, above_depth;
} top_place;

static inline const rlcst_node *top_extensions(const tree_top *top, size_t string) {
    return top->rows + string * top->letters + 1;
}

/* False if the range is too narrow to try. */
static inline bool top_find(const tree_top *top, rlcst_node range, top_place *place) {
    if (top->depth == 0 || node_width(range) < top->least_rows)
        return false;
    for (*place = (top_place){0}; place->depth < top->depth; place->depth++) {
        const rlcst_node *longer = top_extensions(top, place->string);
        size_t holder = 0; /* one more than its code */
        for (size_t code = 0; code < top->letters; code++)
            holder += (code + 1) * ((longer[code].lo <= range.lo) & (range.hi <= longer[code].hi));
        if (holder == 0)
            break;
        if (node_width(longer[holder - 1]) < node_width(top->rows[place->string])) {
            place->above = place->string;
            place->above_depth = place->depth;
        }
        place->string = place->string * top->letters + holder;
    }
    return true;
}

/* Whether the table holds the lowest node above a range of two rows or more, and so also its children. */
static inline bool top_finds_lca(const tree_top *top, rlcst_node range, top_place *place) {
    return top_find(top, range, place) && place->depth < top->depth;
}

/* Whether the table holds a node that is not the root, and so also its parent. */
static inline bool top_finds_node(const tree_top *top, rlcst_node node, top_place *place) {
    return top_find(top, node, place) && node_width(top->rows[place->string]) == node_width(node) &&
           place->string > 0;
}

#endif
