/* Search in the suffix tree. A long pattern takes the route of Theorem 9 (Gagie, Navarro and Prezza): hold
 * one occurrence of what has matched, compare the pattern with the text before it, and get the rows back from
 * ISA and the LCP array only where the two part. Patterns take each stage together, so that their cache
 * misses overlap. */

#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

enum {
    /* Beside its walks to samples, a jump costs about this many steps of backward search. That is also more
     * than log(n/r) can be, so jumps that are this far apart keep the whole search within O(m). */
    JUMP_COST = 88,
    FIRST_STEPS = 5, /* after the table of short strings, to narrow the rows to one locus */
    GROUP = BWT_BATCH,
};

static size_t jump_cost(const rlcst_tree *tree) {
    return JUMP_COST + tree->sa.step / 2 + tree->isa.step / 2;
}

typedef struct jumper {
    bwt_query *query;
    size_t pattern_length;
    size_t pause; /* the steps of backward search before its next jump */
} jumper;

static void take_steps(const bwt_view *bwt, const jumper *group, size_t count) {
    bwt_query steps[GROUP];
    for (size_t i = 0; i < count; i++) {
        bwt_query *query = group[i].query;
        size_t length = min_u64(group[i].pause, query->length);
        query->length -= length;
        steps[i] = (bwt_query){query->rows, query->letters + query->length, length, 1};
    }
    if (count == 1 && steps->rows.hi && steps->length)
        *steps = (bwt_query){.rows = bwt_search(bwt, steps->rows, steps->letters, steps->length)};
    else
        bwt_search_batch(bwt, steps, count);
    for (size_t i = 0; i < count; i++)
        group[i].query->rows = steps[i].length ? NO_NODE : steps[i].rows;
}

/* A batch of one would only add to the wait. */
static void read_cells(const tree_part *part, uint64_t *cells, size_t count) {
    if (count == 1)
        *cells = ASK_CELLS(part, get, *cells);
    else
        ASK_CELLS(part, get_many, cells, count, cells);
    for (size_t i = 0; i < count; i++)
        cells[i] = min_u64(cells[i], part->length - 1);
}

/* How many of a query's last letters stand before a position, in its segment. */
static size_t letters_before(const rlcst_tree *tree, const bwt_query *query, uint64_t position) {
    const collection *records = tree->index->records;
    size_t room =
        min_u64(query->length, position - records->starts[collection_segment_of(records, position)]);
    return text_common_suffix(&tree->index->text, position, query->letters + query->length - room, room);
}

/* Moves each query over the letters that precede one of its occurrences, if they are enough to pay for it.
 * The middle row is the likeliest to be of the commonest haplotype. Where the pattern and the text part
 * often, the steps between jumps double. */
static void jump(const rlcst_tree *tree, jumper *group, size_t count) {
    uint64_t cells[GROUP];
    const jumper *moved[GROUP];
    size_t cost = jump_cost(tree), moved_count = 0;
    for (size_t i = 0; i < count; i++)
        cells[i] = group[i].query->rows.lo + node_width(group[i].query->rows) / 2;
    read_cells(&tree->sa, cells, count);
    for (size_t i = 0; i < count; i++) {
        size_t common = letters_before(tree, group[i].query, cells[i]);
        group[i].pause = common >= cost ? 1 : max_u64(2 * group[i].pause, cost / 2);
        if (common < cost / 2)
            continue;
        group[i].query->length -= common;
        cells[moved_count] = cells[i] - common;
        moved[moved_count++] = &group[i];
    }
    read_cells(&tree->isa, cells, moved_count);
    uint64_t unused[GROUP];
    if (moved_count > 1) /* Reading LCP at all the rows together brings what widening needs into the cache. */
        ASK_CELLS(&tree->lcp, get_many, cells, moved_count, unused);
    for (size_t i = 0; i < moved_count; i++) {
        bwt_query *query = moved[i]->query;
        rlcst_node leaf = {cells[i], cells[i] + 1};
        bool unique = node_width(query->rows) == 1;
        query->rows =
            unique ? leaf : ASK_NODES(&tree->lcp, widen, leaf, moved[i]->pattern_length - query->length);
    }
}

static void find_group(const rlcst_tree *tree, bwt_query *queries, size_t count) {
    const rlcst_index *index = tree->index;
    size_t cost = index_has(index, RLCST_PART_ALL) && index->text.length ? jump_cost(tree) : SIZE_MAX;
    jumper group[GROUP];
    for (size_t i = 0; i < count; i++) {
        group[i] = (jumper){&queries[i], queries[i].length, FIRST_STEPS};
        queries[i] = prefix_table_start(&index->prefixes, tree->bwt, queries[i].letters, queries[i].length);
    }
    while (count > 0) {
        for (jumper *each = group; each < group + count; each++)
            if (each->query->length - min_u64(each->pause, each->query->length) < cost)
                each->pause = each->query->length;
        take_steps(tree->bwt, group, count);
        for (size_t i = count; i-- > 0;)
            if (!group[i].query->rows.hi || !group[i].query->length)
                group[i] = group[--count];
        if (count > 0)
            jump(tree, group, count);
    }
}

void tree_find(const rlcst_index *index, bwt_query *queries, size_t count) {
    for (size_t first = 0; first < count; first += GROUP)
        find_group(index->state, queries + first, min_u64(count - first, GROUP));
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
