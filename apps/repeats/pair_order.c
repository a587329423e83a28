/* Mirrors the loops of maximal.c over repeats, and those of repeat_pairs.c within one. */
#include "apps/repeats/pair_order.h"

#include "support/base/sort.h"

/* Chunks are counted from the start of the row's run, or from row `from` if that is later. */
static uint64_t chunk_of(const rlcst_tree *tree, uint64_t from, uint64_t row) {
    uint64_t start = rlcst_is_left_maximal(tree, (rlcst_node){from, row + 1}) ? row : from;
    while (from + 1 < start) {
        uint64_t middle = from + (start - from) / 2;
        *(rlcst_is_left_maximal(tree, (rlcst_node){middle, row + 1}) ? &from : &start) = middle;
    }
    return row - (row - start) % PAIR_CHUNK_ROWS;
}

void pair_key_complete(const rlcst_tree *tree, pair_key *key) {
    uint64_t first = min_u64(key->rows[0], key->rows[1]), second = max_u64(key->rows[0], key->rows[1]);
    rlcst_node child = rlcst_ancestor_at_string_depth(tree, rlcst_leaf(tree, first), key->length + 1);
    *key = (pair_key){
        0, key->length, {chunk_of(tree, child.lo, first), chunk_of(tree, child.hi, second)}, {first, second}};
    rlcst_run_starts(tree, rlcst_parent(tree, child).lo + 1, &key->border, 1);
}

int pair_key_compare(const void *left, const void *right) {
    const pair_key *a = left, *b = right;
    const uint64_t fields[][2] = {{a->border, b->border},       {b->length, a->length},
                                  {a->chunks[0], b->chunks[0]}, {a->chunks[1], b->chunks[1]},
                                  {a->rows[0], b->rows[0]},     {a->rows[1], b->rows[1]}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(fields) && fields[i][0] == fields[i][1])
        i++;
    return order_of(fields[i][0], fields[i][1]);
}
