/* The order in which rlcst_repeat_pairs meets pairs, for pairs that were found in another way. Scripts may
 * rely on it, so `repeat-match -t` keeps the order of the lines that it has without -t. */
#ifndef APPS_REPEATS_PAIR_ORDER_H
#define APPS_REPEATS_PAIR_ORDER_H

#include <rlcst/tree.h>

/* Within a child and a run, rows are paired this many at a time. */
enum { PAIR_CHUNK_ROWS = 128 };

typedef struct pair_key {
    uint64_t border;    /* the first run border inside the repeat */
    uint64_t length;    /* of the repeat; the longer comes first */
    uint64_t chunks[2]; /* the first row of the chunk that each copy is in */
    uint64_t rows[2];   /* of the copies, the earlier first */
} pair_key;

/* Fills in the rest of a key, given its length and its rows in any order. Needs LCP. O(log n) descents. */
void pair_key_complete(const rlcst_tree *tree, pair_key *key);

/* For qsort. */
int pair_key_compare(const void *left, const void *right);

#endif
