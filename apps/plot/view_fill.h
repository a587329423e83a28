/* Turns a view into the plot that is drawn. */
#ifndef APPS_PLOT_VIEW_FILL_H
#define APPS_PLOT_VIEW_FILL_H

#include "apps/plot/view.h"

/* Gives an empty plot a genome for each row, a record for each piece, and the links between them, sorted. */
RLCST_MUST_CHECK rlcst_status view_fill(const view *own, rlcst_plot *shown, rlcst_error *error);

#endif
