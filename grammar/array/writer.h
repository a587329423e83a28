/* Writing an array's nodes, children first, and its roots from left to right. */
#ifndef GRAMMAR_ARRAY_WRITER_H
#define GRAMMAR_ARRAY_WRITER_H

#include "grammar/array/array.h"
#include "grammar/array/node.h"
#include "support/base/error.h"

#define LITERAL UINT64_MAX

/* A slot before it is packed. Offsets and values may count from anywhere: a node keeps only their
 * differences. */
typedef struct slot {
    uint64_t offset, cells;
    int64_t least;
    uint64_t address; /* or LITERAL */
    unsigned height;  /* 0 for a literal */
} slot;

/* How an array is laid out. */
typedef struct array_plan {
    bool minima;
    double bits_per_level; /* what it is worth spending to shorten the mean descent by one node */
    build_limits most;
} array_plan;

/* Failures are reported by array_writer_finish. */
typedef struct array_writer {
    buffer *out;
    array_plan plan;
    uint64_t height;
    array shape; /* its length, scale and bucket_count */
    array_root *roots;
    size_t root_count, root_capacity;
} array_writer;

array_writer array_writer_begin(buffer *out, uint64_t length, array_plan plan);

/* Makes the buckets about `bucket_cells` wide. This comes before the first root. */
void array_writer_divide(array_writer *writer, uint64_t bucket_cells);

/* Writes consecutive slots as one node, or as a small tree of nodes if they are too many, and returns the
 * slot that stands for them. `slots` is used as scratch space. */
slot array_writer_list(array_writer *writer, slot *slots, size_t count);

/* Writes `copies` of a slot, each `step` above the one before. */
slot array_writer_power(array_writer *writer, slot first, uint64_t copies, int64_t step);

/* Writes all the top-level slots that start in one bucket. Their offsets and values are the array's own. */
void array_writer_root(array_writer *writer, slot *slots, size_t count);

/* Appends the directory and the tree of minima, and releases the writer. */
RLCST_MUST_CHECK rlcst_status array_writer_finish(array_writer *writer, rlcst_error *error);

#endif
