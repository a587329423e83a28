/* The public queries on SA, ISA, LCP and the BWT. */
#include "cst/tree/tree.h"

/* Cells are below n unless the file is hostile. */
static uint64_t cell_of(const array *cells, uint64_t i) {
    return i < cells->length ? min_u64(cells->queries->get(cells, i), cells->length - 1) : RLCST_NONE;
}

uint64_t rlcst_sa(const rlcst_tree *tree, uint64_t row) {
    return tree ? cell_of(&tree->sa, row) : RLCST_NONE;
}

uint64_t rlcst_isa(const rlcst_tree *tree, uint64_t position) {
    return tree ? cell_of(&tree->isa, position) : RLCST_NONE;
}

uint64_t rlcst_lcp(const rlcst_tree *tree, uint64_t row) {
    return tree ? cell_of(&tree->lcp, row) : RLCST_NONE;
}

static void clamp(const array *cells, uint64_t *values, size_t count) {
    uint64_t largest = cells->length - 1, overflow = 0;
    for (size_t i = 0; i < count; i++)
        overflow |= largest - values[i];
    for (size_t i = 0; overflow >> 63 && i < count; i++)
        values[i] = min_u64(values[i], largest);
}

static size_t range_of(const array *cells, uint64_t first, size_t count, uint64_t *values) {
    if (!cells || first >= cells->length)
        return 0;
    count = min_u64(count, cells->length - first);
    cells->queries->range(cells, first, count, values);
    clamp(cells, values, count);
    return count;
}

size_t rlcst_sa_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values) {
    return range_of(tree ? &tree->sa : NULL, first, count, values);
}

size_t rlcst_isa_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values) {
    return range_of(tree ? &tree->isa : NULL, first, count, values);
}

size_t rlcst_lcp_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values) {
    return range_of(tree ? &tree->lcp : NULL, first, count, values);
}

/* Ranges of cells in range go to the grammar together. */
static void batch_of(const array *cells, const uint64_t *wanted, size_t count, uint64_t *values) {
    for (size_t first = 0, end; first < count; first = end + 1) {
        for (end = first; cells && end < count && wanted[end] < cells->length;)
            end++;
        if (end > first) {
            cells->queries->get_many(cells, wanted + first, end - first, values + first);
            clamp(cells, values + first, end - first);
        }
        if (end < count)
            values[end] = RLCST_NONE;
    }
}

void rlcst_sa_batch(const rlcst_tree *tree, const uint64_t *rows, size_t count, uint64_t *positions) {
    batch_of(tree ? &tree->sa : NULL, rows, count, positions);
}

void rlcst_isa_batch(const rlcst_tree *tree, const uint64_t *positions, size_t count, uint64_t *rows) {
    batch_of(tree ? &tree->isa : NULL, positions, count, rows);
}

void rlcst_lcp_batch(const rlcst_tree *tree, const uint64_t *rows, size_t count, uint64_t *lengths) {
    batch_of(tree ? &tree->lcp : NULL, rows, count, lengths);
}

/* The least LCP of rows [lo, hi) is the depth of the block that they lie inside. */
static uint64_t least_lcp(const array *lcp, uint64_t lo, uint64_t hi) {
    return lo == 0 ? 0 : lcp->queries->depth(lcp, (rlcst_node){lo - 1, hi});
}

uint64_t rlcst_rmq(const rlcst_tree *tree, uint64_t lo, uint64_t hi) {
    if (!tree_has_node(tree, (rlcst_node){lo, hi}))
        return RLCST_NONE;
    uint64_t row = lo, least;
    if (lo > 0)
        tree->lcp.queries->cuts(&tree->lcp, (rlcst_node){lo - 1, hi}, lo - 1, &row, 1, &least);
    return row;
}

uint64_t rlcst_rmq_nth(const rlcst_tree *tree, uint64_t lo, uint64_t hi, uint64_t nth) {
    if (!tree_has_node(tree, (rlcst_node){lo, hi}))
        return RLCST_NONE;
    return array_nth_minimum(&tree->lcp, lo, hi, least_lcp(&tree->lcp, lo, hi), nth);
}

uint64_t rlcst_psv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold) {
    if (!tree || row == 0 || row >= tree->lcp.length)
        return RLCST_NONE;
    return tree->lcp.queries->last_below(&tree->lcp, row - 1, threshold);
}

uint64_t rlcst_nsv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold) {
    if (!tree || row >= tree->lcp.length || row + 1 == tree->lcp.length)
        return RLCST_NONE;
    return tree->lcp.queries->first_below(&tree->lcp, row + 1, threshold);
}

uint64_t rlcst_psv(const rlcst_tree *tree, uint64_t row) {
    return rlcst_psv_below(tree, row, rlcst_lcp(tree, row));
}

uint64_t rlcst_nsv(const rlcst_tree *tree, uint64_t row) {
    return rlcst_nsv_below(tree, row, rlcst_lcp(tree, row));
}

uint64_t rlcst_lf(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? rlbwt_lf(&tree->bwt, row) : RLCST_NONE;
}

uint64_t rlcst_lf_inverse(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? rlbwt_lf_inverse(&tree->bwt, row) : RLCST_NONE;
}

int rlcst_bwt(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? rlbwt_letter(&tree->bwt, row) : RLCST_NO_LETTER;
}

size_t rlcst_run_starts(const rlcst_tree *tree, uint64_t from, uint64_t *rows, size_t capacity) {
    return tree_has_row(tree, from) ? rlbwt_run_starts(&tree->bwt, from, rows, capacity) : 0;
}

uint64_t rlcst_lce(const rlcst_tree *tree, uint64_t position, uint64_t other) {
    if (position == other)
        return tree_has_row(tree, position) ? tree_suffix_depth(tree, position) - 1 : RLCST_NONE;
    uint64_t rows[2] = {position, other};
    rlcst_isa_batch(tree, rows, 2, rows);
    uint64_t last = max_u64(rows[0], rows[1]);
    return last == RLCST_NONE ? RLCST_NONE
                              : rlcst_string_depth(tree, (rlcst_node){min_u64(rows[0], rows[1]), last + 1});
}
