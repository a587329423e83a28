/* Search in the suffix tree. A long pattern takes the route of Theorem 9 (Gagie, Navarro and Prezza): hold
 * one occurrence of what has matched, compare the pattern with the text before it, and get the rows back from
 * ISA and the LCP array only where the two part. */
#include "cst/search/search.h"
#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

enum {
    /* A jump costs about as much as this many steps of backward search. That is also more than log(n/r) can
     * be, so jumps that are this far apart keep the whole search within O(m). */
    JUMP_COST = 88,
    FIRST_STEPS = 5, /* after the table of short strings, to narrow the rows to one locus */
};

/* Takes up to `count` steps of backward search. */
static void take_steps(const rlbwt *bwt, rlbwt_query *query, size_t count) {
    count = min_u64(count, query->length);
    query->length -= count;
    if (query->rows.hi && count)
        query->rows = rlbwt_search(bwt, query->rows, query->letters + query->length, count);
}

/* Moves the query over the letters that precede one of its occurrences, if they are enough to pay for it, and
 * returns how many those are. The middle row is the likeliest to be of the commonest haplotype. */
static size_t jump(const rlcst_tree *tree, rlbwt_query *query, size_t pattern_length) {
    const collection *records = tree->index->records;
    uint64_t position =
        min_u64(rlcst_sa(tree, query->rows.lo + node_width(query->rows) / 2), tree->bwt.length - 1);
    size_t room =
        min_u64(query->length, position - records->starts[collection_segment_of(records, position)]);
    size_t common = text_common_suffix(&tree->text, position, query->letters + query->length - room, room);
    if (common < JUMP_COST / 2)
        return 0;
    query->length -= common;
    uint64_t row = min_u64(rlcst_isa(tree, position - common), tree->bwt.length - 1);
    rlcst_node leaf = {row, row + 1};
    bool unique = node_width(query->rows) == 1;
    query->rows = unique ? leaf : tree->lcp.queries->widen(&tree->lcp, leaf, pattern_length - query->length);
    return common;
}

rlcst_node tree_find(const rlcst_index *index, const uint8_t *pattern, size_t length) {
    const rlcst_tree *tree = index->state;
    bool can_jump = index->text && tree->sa.length && tree->isa.length && tree->lcp.length;
    if (!can_jump || length <= JUMP_COST)
        return search_find(index, pattern, length);
    rlbwt_query query = prefix_table_start(&index->prefixes, &tree->bwt, pattern, length);
    take_steps(&tree->bwt, &query, FIRST_STEPS);
    /* Where the pattern and the text part often, the steps between jumps double. */
    for (size_t pause = 1; query.rows.hi && query.length >= JUMP_COST;) {
        size_t jumped = jump(tree, &query, length);
        pause = jumped >= JUMP_COST ? 1 : max_u64(2 * pause, JUMP_COST / 2);
        take_steps(&tree->bwt, &query, pause);
    }
    take_steps(&tree->bwt, &query, query.length);
    return query.rows;
}

rlcst_status tree_locate_rows(const rlcst_index *index, rlcst_node rows, uint64_t length,
                              rlcst_positions_fn found, void *context, rlcst_error *error) {
    (void)length;
    const rlcst_tree *tree = index->state;
    if (!tree->sa.length)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "this one-off index was built without its suffix array");
    uint64_t positions[POSITION_BATCH];
    for (; rows.lo < rows.hi; rows.lo += POSITION_BATCH) {
        size_t count = rlcst_sa_range(tree, rows.lo, min_u64(node_width(rows), POSITION_BATCH), positions);
        if (found(context, positions, count))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

int tree_letter_at(const rlcst_tree *tree, uint64_t position) {
    const rlcst_index *index = tree->index;
    /* The grammar of ISA is laid out for single cells, and is the faster of the two. */
    uint64_t row = rlcst_isa(tree, position);
    if (row != RLCST_NONE)
        return rlbwt_first_letter(&tree->bwt, row);
    if (position >= index->length || !index->text)
        return RLCST_NO_LETTER;
    if (collection_segment_end(index->records, position) == position)
        return RLCST_TERMINATOR;
    return text_letter(index->text, position);
}
