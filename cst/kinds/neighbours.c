/* The toehold, phi, its inverse and PLCP: from the r-index's samples, or from the arrays of a tree. */
#include "cst/kinds/runs/runs.h"

static const phi_table *phi_of(const rlcst_index *index) {
    return index->kind_id == RLCST_KIND_RUNS ? &((const runs_index *)index->state)->phi : NULL;
}

uint64_t rlcst_toehold(const rlcst_index *index, const char *pattern, size_t length) {
    rlcst_node rows = rlcst_find(index, pattern, length);
    if (rows.lo == rows.hi)
        return RLCST_NONE;
    return phi_of(index) ? phi_toehold(phi_of(index), rows, length)
                         : rlcst_sa(rlcst_tree_of(index), rows.hi - 1);
}

/* The position in row 0. */
static uint64_t first_position(const rlcst_index *index) {
    return rlcst_segment_end(index, 0);
}

uint64_t rlcst_phi(const rlcst_index *index, uint64_t position) {
    if (position >= index->length || position == first_position(index))
        return RLCST_NONE;
    if (phi_of(index))
        return phi_previous(phi_of(index), position);
    const rlcst_tree *tree = rlcst_tree_of(index);
    return rlcst_sa(tree, rlcst_isa(tree, position) - 1);
}

uint64_t rlcst_phi_inverse(const rlcst_index *index, uint64_t position) {
    if (phi_of(index)) {
        uint64_t next = position < index->length ? phi_next(phi_of(index), position) : RLCST_NONE;
        return next == first_position(index) ? RLCST_NONE : next;
    }
    const rlcst_tree *tree = rlcst_tree_of(index);
    uint64_t row = rlcst_isa(tree, position);
    return row == RLCST_NONE ? RLCST_NONE : rlcst_sa(tree, row + 1);
}

uint64_t rlcst_plcp(const rlcst_index *index, uint64_t position) {
    if (phi_of(index))
        return position < index->length ? phi_plcp(phi_of(index), position) : RLCST_NONE;
    const rlcst_tree *tree = rlcst_tree_of(index);
    return rlcst_lcp(tree, rlcst_isa(tree, position));
}
