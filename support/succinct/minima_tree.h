/* The least values of an array's buckets, and how often each occurs, under levels of ever larger groups. It
 * finds the nearest bucket that holds a smaller value. docs/format/arrays.md has the bytes. */
#ifndef SUPPORT_SUCCINCT_MINIMA_TREE_H
#define SUPPORT_SUCCINCT_MINIMA_TREE_H

#include "support/succinct/packed_writer.h"

enum { MINIMA_FANOUT = 32, MINIMA_MAX_LEVELS = 11 };

/* Of a bucket or a group. An empty one has UINT64_MAX for its least value, which is stored as all ones. */
typedef struct minimum {
    uint64_t least, count;
} minimum;

/* A view of a section; it owns nothing. Level 0 has an entry for each bucket. */
typedef struct minima_tree {
    unsigned levels;
    packed least[MINIMA_MAX_LEVELS], count[MINIMA_MAX_LEVELS];
} minima_tree;

/* Appends the tree over a list of one `minimum` for each bucket, which it frees. */
RLCST_MUST_CHECK bool minima_tree_put(spill_list *buckets, bit_writer *out);

/* The span fails unless the levels have the sizes that suit so many buckets. */
void minima_tree_take(minima_tree *tree, span *in, uint64_t buckets);

/* For checking an untrusted tree: whether it has this for a bucket, and whether each level sums up the one
 * below. */
bool minima_tree_has(const minima_tree *tree, uint64_t bucket, minimum expected);
bool minima_tree_adds_up(const minima_tree *tree);

/* Passes whole buckets from `bucket` on while they hold at most *skip cells of the value `least` and no
 * smaller one, and takes those cells off *skip. Returns the first that it cannot pass, or UINT64_MAX. */
uint64_t minima_tree_skip(const minima_tree *tree, uint64_t bucket, uint64_t least, uint64_t *skip);

#endif
