/* The least cells of nodes, and the tree of minima over an array's buckets. */
#ifndef GRAMMAR_ARRAY_MINIMA_H
#define GRAMMAR_ARRAY_MINIMA_H

#include "grammar/array/array.h"
#include "grammar/array/node.h"

/* A node's least value, in how many cells it occurs, and whether the last is one of them. */
typedef struct node_minima {
    uint64_t least, count;
    bool last;
} node_minima;

/* From the node's own bytes where it stores them, else by counting. `nodes` is what addresses count from. */
node_minima node_minima_of(const uint8_t *nodes, const uint8_t *bytes);

/* Of a list, from its children's. */
node_minima list_count_minima(const uint8_t *nodes, const list_node *node);

/* The cell of minimum number `nth` in [lo, hi), where the least value is `least`; or RLCST_NONE. */
uint64_t array_nth_minimum(const array *cells, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth);

/* What the tree of minima has for a bucket, from the nodes and the directory. */
minimum array_bucket_minimum(const array *cells, uint64_t bucket);

#endif
