/* What a picture shows of a plot: a row for each chosen genome, made of pieces of its records. Zooming and
 * arranging change the pieces, and the view then becomes a plot of its own, which the styles draw as it is.
 */
#ifndef APPS_PLOT_VIEW_H
#define APPS_PLOT_VIEW_H

#include "apps/plot/plot.h"

typedef struct piece {
    uint64_t row, record;
    plot_range range; /* in the record */
    double rank;      /* a row shows its pieces by rising rank, and those of equal rank as they are listed */
    bool reversed, unplaced;
} piece;

/* Row 0 is the reference. Pieces are listed by row and then as they lie in the genome, and never overlap. */
typedef struct view {
    rlcst_plot *plot;
    uint64_t *genomes; /* of each row */
    uint64_t *rows;    /* of each genome, or RLCST_NONE */
    size_t row_count;
    piece *pieces;
    size_t piece_count;
} view;

/* Shows the genomes that the options name, whole and as given. The view is to be closed even after a failure.
 * Errors: ARGUMENT, MEMORY. */
RLCST_MUST_CHECK rlcst_status view_open(view *own, rlcst_plot *plot, const rlcst_plot_options *options,
                                        rlcst_error *error);
void view_close(view *own);

#endif
