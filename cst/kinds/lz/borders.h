/* What the full and the bidirectional variants add to the phrases (Belazzougui et al., 2.3 and 3.1): a point
 * for the end of each copy. Its column is the rank of the suffix after the copy, and its line that of the
 * copy's letters, read backwards. Split a pattern in two, and the occurrences that leave a copy at the split
 * are the points of a rectangle. Each occurrence leaves only the copy that it starts in, so none is found
 * twice. */
#ifndef CST_KINDS_LZ_BORDERS_H
#define CST_KINDS_LZ_BORDERS_H

#include "cst/kinds/lz/grid.h"
#include "cst/kinds/lz/phrases.h"
#include "rlbwt/bwt.h"
#include "support/base/job.h"

#include <rlcst/tree.h>

typedef struct lz_borders {
    elias_fano next_rows;     /* by column: the row of the suffix after the copy */
    elias_fano reversed_rows; /* by line: the first row of the reversed copy in the reversed text */
    packed line_phrases;      /* of copies with one such row, the shorter comes first */
    grid points;
} lz_borders;

/* Appends the borders of a parse of the tree's text. It takes a step of backward search for each copied
 * letter. */
RLCST_MUST_CHECK rlcst_status lz_borders_put(buffer *out, const lz_phrase *phrases, uint64_t count,
                                             const rlcst_tree *tree, const bwt_view *bwt, job *work,
                                             rlcst_error *error);

void lz_borders_take(lz_borders *borders, span *in, const lz_phrases *phrases, bool check);

/* The copies that are followed by the string with these rows. */
grid_range lz_columns_before(const lz_borders *borders, rlcst_node rows);

/* The copies that end with a string of this length, which has these rows in the reversed text. */
grid_range lz_lines_ending_with(const lz_borders *borders, const lz_phrases *phrases,
                                rlcst_node reversed_rows, uint64_t length);

static inline lz_phrase lz_phrase_of_line(const lz_borders *borders, const lz_phrases *phrases,
                                          uint64_t line) {
    return lz_phrase_at(phrases, packed_get(&borders->line_phrases, line));
}

#endif
