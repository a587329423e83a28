/* An array of integers stored as a run-length grammar of its differences, in wide nodes
 * (grammar/array/node.h).
 *
 * The top level is cut into roots. A directory maps each of its equal buckets of cells to the last root that
 * starts in or before it, and at most one root starts in a bucket. An array with minima also has a tree of
 * the roots' least values. docs/format/arrays.md has the bytes. */
#ifndef GRAMMAR_ARRAY_ARRAY_H
#define GRAMMAR_ARRAY_ARRAY_H

#include "grammar/parse/parse.h"
#include "support/succinct/packed.h"

enum {
    ARRAY_MAX_HEIGHT = 60, /* nodes on a path from a root down */
    ARRAY_FANOUT = 32,     /* of the tree of minima */
    ARRAY_MAX_LEVELS = 11,
    ARRAY_VALUE_BITS = 48, /* every cell, and every number of cells, is less than 2^48 */
};

typedef struct array_queries array_queries;

/* A view of a section; it owns nothing. `queries` is NULL in a zeroed one. */
typedef struct array {
    const array_queries *queries;
    const uint8_t *nodes, *directory;
    uint64_t length, scale; /* cell i is in bucket (i * scale) >> 64 */
    unsigned start_width, address_width;
    uint64_t bucket_count, node_bytes;
    /* Level 0 has an entry for each bucket, about the root that starts there; where none does, its least
     * value has all bits set. A count leaves out a last cell that the next root shares. */
    unsigned levels;
    packed least[ARRAY_MAX_LEVELS], least_count[ARRAY_MAX_LEVELS];
} array;

/* Cells and ranges are within the array. The queries from `last_below` on need an array with minima, and take
 * it to be followed by a 0. Their blocks are what suffix tree nodes are in the LCP array: a block [lo, hi) is
 * closed by the cells lo and hi, and its depth is the least cell between them. */
struct array_queries {
    uint64_t (*get)(const array *, uint64_t cell);
    void (*get_many)(const array *, const uint64_t *cells, size_t count, uint64_t *values);
    void (*range)(const array *, uint64_t first, uint64_t count, uint64_t *values);

    /* The last cell up to `cell`, or the first from it on, that is below `threshold`; or RLCST_NONE. */
    uint64_t (*last_below)(const array *, uint64_t cell, uint64_t threshold);
    uint64_t (*first_below)(const array *, uint64_t cell, uint64_t threshold);
    /* Of a block that is at least 2 wide. */
    uint64_t (*depth)(const array *, rlcst_node block);
    void (*depth_many)(const array *, const rlcst_node *blocks, size_t count, uint64_t *depths);
    /* Moves each end outwards to a cell below `depth`. */
    rlcst_node (*widen)(const array *, rlcst_node block, uint64_t depth);
    /* Widens a block to the larger of its two closing cells, which it stores. */
    rlcst_node (*enclose)(const array *, rlcst_node block, uint64_t *depth);
    void (*enclose_many)(const array *, const rlcst_node *blocks, size_t count, rlcst_node *enclosing);
    /* Widens a block that is at least 2 wide to its own depth. */
    rlcst_node (*complete)(const array *, rlcst_node block);
    void (*complete_many)(const array *, const rlcst_node *blocks, size_t count, rlcst_node *completed);
    /* The end of the block that follows this one inside the enclosing one, or RLCST_NONE. */
    uint64_t (*next_end)(const array *, rlcst_node block);
    /* Writes up to `capacity` of the cells where a block that is at least 2 wide has its depth: those after
     * `from` in rising order, or the last ones in falling order. Stores the depth and returns how many. */
    size_t (*cuts)(const array *, rlcst_node block, uint64_t from, uint64_t *cuts, size_t capacity,
                   uint64_t *depth);
    size_t (*last_cuts)(const array *, rlcst_node block, uint64_t *cuts, size_t capacity, uint64_t *depth);
};

/* The same queries in plain C and in vector code; the latter exists where CPU_HAS_VECTOR_CODE. */
extern const array_queries array_queries_portable, array_queries_avx2, array_queries_avx512;

/* The cell of minimum number `nth` in [lo, hi), where the least value is `least`; or RLCST_NONE. */
uint64_t array_nth_minimum(const array *cells, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth);

/* How an array is laid out. */
typedef struct array_plan {
    bool minima;
    /* The bits that it is worth spending to shorten the mean descent by one node. */
    double bits_per_level;
} array_plan;

/* Writes the array that starts with `first` and whose differences are differences[label] along the parse. */
RLCST_MUST_CHECK rlcst_status array_build(const parse *parsed, const int64_t *differences, uint64_t first,
                                          array_plan plan, buffer *out, rlcst_error *error);

/* Writes the same layout without rules: packed cells under the directory. */
RLCST_MUST_CHECK rlcst_status array_build_plain(const uint32_t *values, uint64_t length, bool minima,
                                                buffer *out, rlcst_error *error);

/* What opening with checks learns about an array. */
typedef struct array_shape {
    uint64_t nodes, slots;
    unsigned height;
} array_shape;

/* With a `shape` to fill, checks all that the queries rely on, in time linear in the size. */
RLCST_MUST_CHECK rlcst_status array_open(array *cells, span in, const char *name, uint64_t length,
                                         bool minima, array_shape *shape, rlcst_error *error);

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
