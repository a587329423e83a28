/* A square grid with one point in each column and in each line, which reports the points of a rectangle. It
 * is a wavelet tree over the points' lines, in the order of their columns. Those are a permutation, so the
 * size of every node is known and the tree needs no pointers. docs/format/lz.md gives the bytes. */
#ifndef CST_KINDS_LZ_GRID_H
#define CST_KINDS_LZ_GRID_H

#include "support/succinct/packed.h"

enum { GRID_MAX_LEVELS = 64 };

typedef struct grid {
    uint64_t size;
    unsigned levels;
    packed bits;        /* `size` for each level, from the root down */
    packed ones_before; /* each block of the bits */
} grid;

/* Appends a grid whose column i has its point in line lines[i]. It overwrites `lines`, and `size` more values
 * after them. */
void grid_put(buffer *out, uint64_t *lines, uint64_t size);

/* Only the counts need checking: other bits make a search report other lines, but all within the grid. */
grid grid_take(span *in, uint64_t size);

typedef struct grid_range {
    uint64_t lo, hi;
} grid_range;

/* A node of the tree, which has the 2^height lines from `first` on, and a range of its points. */
typedef struct grid_node {
    uint64_t first;
    unsigned height;
    grid_range points;
} grid_node;

typedef struct grid_search {
    grid_range lines;
    size_t depth;
    grid_node stack[GRID_MAX_LEVELS + 1];
} grid_search;

/* Both ranges end within the grid. */
void grid_search_begin(grid_search *search, const grid *all, grid_range columns, grid_range lines);

/* Stores the line of the next point, if there is one. O(log size). */
bool grid_search_next(grid_search *search, const grid *all, uint64_t *line);

#endif
