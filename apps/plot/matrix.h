/* The rows of a heat map, each with a value for every genome of the plot, and the lines that they are read
 * from. */
#ifndef APPS_PLOT_MATRIX_H
#define APPS_PLOT_MATRIX_H

#include "apps/plot/plot.h"

bool matrix_is_header(const char *line);

/* Each changes its line, and fails without naming the place. */
RLCST_MUST_CHECK rlcst_status matrix_parse_header(rlcst_plot *plot, char *line, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status matrix_parse_row(rlcst_plot *plot, char *line, rlcst_error *error);

#endif
