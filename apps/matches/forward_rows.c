/* Every STRIDE-th row that a search has passed points to where it ended, as in path compression. So a row is
 * located many times only if it lies near the start or the end of a search. */
#include "apps/matches/forward_rows.h"

#include <rlcst/rlcst.h>

enum { STRIDE = 32 };

/* The row before which none from `row` on is forward, as far as is known. */
static uint64_t known_end(const forward_rows *known, uint64_t row) {
    uint64_t number =
        row % STRIDE ? RLCST_NONE : name_table_find(&known->starts, (const char *)&row, sizeof row);
    return number < known->ends.size / sizeof row ? load_u64(known->ends.bytes + number * sizeof row) : row;
}

/* Without memory, searches are only slower. */
static void remember(forward_rows *known, rlcst_node passed) {
    for (uint64_t row = divide_up(passed.lo, STRIDE) * STRIDE, end; row + STRIDE <= passed.hi;
         row = divide_up(max_u64(end, row + 1), STRIDE) * STRIDE) {
        end = known_end(known, row);
        uint64_t number = name_table_add(&known->starts, (const char *)&row, sizeof row);
        if (number == known->ends.size / sizeof row)
            buffer_put_u64(&known->ends, 0);
        if (number < known->ends.size / sizeof row)
            store_u64(known->ends.bytes + number * sizeof row, max_u64(end, passed.hi));
    }
}

/* How many of `count` rows are on the reverse strand before one is not. */
static size_t leading_reverse_rows(const rlcst_tree *tree, uint64_t row, size_t count) {
    uint64_t positions[STRIDE];
    size_t located = rlcst_sa_range(tree, row, count, positions), reverse = 0;
    rlcst_place place;
    while (reverse < located && rlcst_place_of(rlcst_index_of(tree), positions[reverse], 1, &place) &&
           place.reverse)
        reverse++;
    return reverse;
}

uint64_t forward_rows_first(forward_rows *known, const rlcst_tree *tree, rlcst_node rows) {
    if (!rlcst_has_both_strands(rlcst_index_of(tree)))
        return rows.lo;
    uint64_t row = rows.lo;
    for (size_t most = 2; row < rows.hi; most = min_u64(4 * most, STRIDE)) {
        uint64_t end = known_end(known, row);
        if (end > row) {
            row = end;
            continue;
        }
        size_t count = min_u64(min_u64(most, rows.hi - row), STRIDE - row % STRIDE);
        size_t reverse = leading_reverse_rows(tree, row, count);
        row += reverse;
        if (reverse < count)
            break;
    }
    remember(known, (rlcst_node){rows.lo, row});
    return min_u64(row, rows.hi);
}

void forward_rows_free(forward_rows *known) {
    name_table_free(&known->starts);
    buffer_free(&known->ends);
}
