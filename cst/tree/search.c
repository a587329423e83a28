/* Search in the suffix tree. A long pattern takes the route of Theorem 9 (Gagie, Navarro and Prezza): hold
 * one occurrence of what has matched, compare the pattern with the text before it, and get the rows back from
 * ISA and the LCP array only where the two part. */

#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

enum {
    /* Beside its walks to samples, a jump costs about this many steps of backward search. That is also more
     * than log(n/r) can be, so jumps that are this far apart keep the whole search within O(m). */
    JUMP_COST = 88,
    FIRST_STEPS = 5, /* after the table of short strings, to narrow the rows to one locus */
};

static size_t jump_cost(const rlcst_tree *tree) {
    return JUMP_COST + tree->sa.step / 2 + tree->isa.step / 2;
}

/* Takes up to `count` steps of backward search. */
static void take_steps(const bwt_view *bwt, bwt_query *query, size_t count) {
    count = min_u64(count, query->length);
    query->length -= count;
    if (query->rows.hi && count)
        query->rows = bwt_search(bwt, query->rows, query->letters + query->length, count);
}

/* Moves the query over the letters that precede one of its occurrences, if they are enough to pay for it, and
 * returns how many those are. The middle row is the likeliest to be of the commonest haplotype. */
static size_t jump(const rlcst_tree *tree, bwt_query *query, size_t pattern_length) {
    const collection *records = tree->index->records;
    uint64_t position =
        min_u64(rlcst_sa(tree, query->rows.lo + node_width(query->rows) / 2), tree->length - 1);
    size_t room =
        min_u64(query->length, position - records->starts[collection_segment_of(records, position)]);
    size_t common =
        text_common_suffix(&tree->index->text, position, query->letters + query->length - room, room);
    if (common < jump_cost(tree) / 2)
        return 0;
    query->length -= common;
    uint64_t row = min_u64(rlcst_isa(tree, position - common), tree->length - 1);
    rlcst_node leaf = {row, row + 1};
    bool unique = node_width(query->rows) == 1;
    query->rows = unique ? leaf : ASK_NODES(&tree->lcp, widen, leaf, pattern_length - query->length);
    return common;
}

rlcst_node tree_find(const rlcst_index *index, const uint8_t *pattern, size_t length) {
    const rlcst_tree *tree = index->state;
    size_t cost = jump_cost(tree);
    if (!index_has(index, RLCST_PART_ALL) || !index->text.length || length <= cost)
        return prefix_table_find(&index->prefixes, tree->bwt, pattern, length);
    bwt_query query = prefix_table_start(&index->prefixes, tree->bwt, pattern, length);
    take_steps(tree->bwt, &query, FIRST_STEPS);
    /* Where the pattern and the text part often, the steps between jumps double. */
    for (size_t pause = 1; query.rows.hi && query.length >= cost;) {
        size_t jumped = jump(tree, &query, length);
        pause = jumped >= cost ? 1 : max_u64(2 * pause, cost / 2);
        take_steps(tree->bwt, &query, pause);
    }
    take_steps(tree->bwt, &query, query.length);
    return query.rows;
}

rlcst_status tree_locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found, void *context,
                         rlcst_error *error) {

    const rlcst_tree *tree = index->state;
    if (!index_has(index, RLCST_PART_SA))
        return index_require(index, RLCST_PART_SA, error);
    uint64_t positions[POSITION_BATCH];
    for (rlcst_node rows = pattern.rows; rows.lo < rows.hi; rows.lo += POSITION_BATCH) {
        size_t count = rlcst_sa_range(tree, rows.lo, min_u64(node_width(rows), POSITION_BATCH), positions);
        if (found(context, positions, count))
            return fail_stopped(error);
    }
    return RLCST_OK;
}
