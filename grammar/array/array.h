/* An array of integers stored as a run-length grammar of its differences, in wide nodes
 * (grammar/array/node.h).
 *
 * The top level is cut into roots. A directory maps each of its equal buckets of cells to the last root that
 * starts in or before it, and at most one root starts in a bucket. An array with minima also has a tree of
 * the roots' least values. docs/format/arrays.md has the bytes. */
#ifndef GRAMMAR_ARRAY_ARRAY_H
#define GRAMMAR_ARRAY_ARRAY_H

#include "support/base/build_limits.h"
#include "support/succinct/minima_tree.h"

/* A view of a section; it owns nothing. */
typedef struct array {
    const uint8_t *nodes, *directory;
    uint64_t length, scale; /* cell i is in bucket (i * scale) >> 64 */
    unsigned start_width, address_width;
    uint64_t bucket_count, node_bytes;
    /* A bucket's entry is about the root that starts there, and empty where none does. A count leaves out a
     * last cell that the next root shares. */
    minima_tree minima;
} array;

/* A cell of another array, to be read on the side while a query waits for its own nodes. */
typedef struct array_errand {
    const array *cells;
    uint64_t cell;
    uint64_t value; /* it stays as it is if the query runs no errands */
} array_errand;

static inline uint64_t array_bucket(const array *cells, uint64_t cell) {
    return (uint64_t)((__extension__(unsigned __int128) cell * cells->scale) >> 64);
}

typedef struct array_root {
    uint64_t start, address;
} array_root;

static inline array_root array_root_of_bucket(const array *cells, uint64_t bucket) {
    uint64_t bit = bucket * (cells->start_width + cells->address_width);
    return (array_root){bits_get(cells->directory, bit, cells->start_width),
                        bits_get(cells->directory, bit + cells->start_width, cells->address_width)};
}

static inline array_root array_root_of_cell(const array *cells, uint64_t cell) {
    uint64_t bucket = array_bucket(cells, cell);
    return array_root_of_bucket(cells, bucket - (array_root_of_bucket(cells, bucket).start > cell));
}

#endif
