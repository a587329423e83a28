/* A tree's parts, and the public queries on SA, ISA, LCP and the BWT. */
#include "cst/tree/tree.h"

const rlcst_tree *rlcst_tree_of(const rlcst_index *index) {
    return index && index->kind_id == RLCST_KIND_TREE ? index->state : NULL;
}

const rlcst_index *rlcst_index_of(const rlcst_tree *tree) {
    return tree ? tree->index : NULL;
}

unsigned rlcst_tree_parts(const rlcst_tree *tree) {
    return tree ? tree->index->parts & RLCST_PART_ALL : 0;
}

/* Cells are below n unless the file is hostile. */
static uint64_t cell_of(const tree_part *cells, uint64_t i) {
    return i < cells->length ? min_u64(ASK_CELLS(cells, get, i), cells->length - 1) : RLCST_NONE;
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

static void clamp(const tree_part *cells, uint64_t *values, size_t count) {
    uint64_t largest = cells->length - 1, overflow = 0;
    for (size_t i = 0; i < count; i++)
        overflow |= (largest - values[i]) | values[i];
    for (size_t i = 0; overflow >> 63 && i < count; i++)
        values[i] = min_u64(values[i], largest);
}

static size_t range_of(const tree_part *cells, uint64_t first, size_t count, uint64_t *values) {
    if (!cells || first >= cells->length)
        return 0;
    count = min_u64(count, cells->length - first);
    ASK_CELLS(cells, range, first, count, values);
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

/* Ranges of cells in range go to the part together. */
static void batch_of(const tree_part *cells, const uint64_t *wanted, size_t count, uint64_t *values) {
    for (size_t first = 0, end; first < count; first = end + 1) {
        for (end = first; cells && end < count && wanted[end] < cells->length;)
            end++;
        if (end > first) {
            ASK_CELLS(cells, get_many, wanted + first, end - first, values + first);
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

/* The least LCP of rows [lo, hi) is the string depth of the range that they lie inside. */
static uint64_t least_lcp(const tree_part *lcp, uint64_t lo, uint64_t hi) {
    return lo == 0 ? 0 : ASK_NODES(lcp, string_depth, (rlcst_node){lo - 1, hi});
}

uint64_t rlcst_rmq(const rlcst_tree *tree, uint64_t lo, uint64_t hi) {
    if (!tree_has_node(tree, (rlcst_node){lo, hi}))
        return RLCST_NONE;
    uint64_t row = lo, least;
    if (lo > 0)
        ASK_NODES(&tree->lcp, borders, (rlcst_node){lo - 1, hi}, lo - 1, &row, 1, &least);
    return row;
}

uint64_t rlcst_rmq_nth(const rlcst_tree *tree, uint64_t lo, uint64_t hi, uint64_t nth) {
    if (!tree_has_node(tree, (rlcst_node){lo, hi}))
        return RLCST_NONE;
    return ASK_NODES(&tree->lcp, nth_minimum, lo, hi, least_lcp(&tree->lcp, lo, hi), nth);
}

uint64_t rlcst_psv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold) {
    if (!tree || row == 0 || row >= tree->lcp.length)
        return RLCST_NONE;
    return ASK_NODES(&tree->lcp, last_below, row - 1, threshold);
}

uint64_t rlcst_nsv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold) {
    if (!tree || row >= tree->lcp.length || row + 1 == tree->lcp.length)
        return RLCST_NONE;
    return ASK_NODES(&tree->lcp, first_below, row + 1, threshold);
}

uint64_t rlcst_psv(const rlcst_tree *tree, uint64_t row) {
    return rlcst_psv_below(tree, row, rlcst_lcp(tree, row));
}

uint64_t rlcst_nsv(const rlcst_tree *tree, uint64_t row) {
    return rlcst_nsv_below(tree, row, rlcst_lcp(tree, row));
}

uint64_t rlcst_lf(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? bwt_lf(tree->bwt, row) : RLCST_NONE;
}

uint64_t rlcst_lf_inverse(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? bwt_lf_inverse(tree->bwt, row) : RLCST_NONE;
}

int rlcst_bwt(const rlcst_tree *tree, uint64_t row) {
    return tree_has_row(tree, row) ? bwt_letter(tree->bwt, row) : RLCST_NO_LETTER;
}

size_t rlcst_run_starts(const rlcst_tree *tree, uint64_t from, uint64_t *rows, size_t capacity) {
    return tree_has_row(tree, from) ? bwt_run_starts(tree->bwt, from, rows, capacity) : 0;
}

int tree_letter_at(const rlcst_tree *tree, uint64_t position) {
    const rlcst_index *index = tree->index;
    if (!index->text.length) {
        uint64_t row = rlcst_isa(tree, position);
        return row == RLCST_NONE ? RLCST_NO_LETTER : column_letter(&tree->bwt->column, row);
    }
    if (position >= index->text.length)
        return position == index->text.length ? RLCST_TERMINATOR : RLCST_NO_LETTER;
    /* The text holds its first letter in the place of a terminator. */
    uint8_t letter = text_letter(&index->text, position);
    bool ends =
        letter == index->text.letters[0] && collection_segment_end(index->records, position) == position;
    return ends ? RLCST_TERMINATOR : letter;
}
