/* Mumemto's binary form of a `.mums` file. */
#ifndef APPS_PLOT_BUMBL_H
#define APPS_PLOT_BUMBL_H

#include "apps/plot/plot.h"

/* Whether `path` is a regular file that starts as a .bumbl file does. Reads nothing from a pipe. */
bool bumbl_is_file(const char *path);

/* Adds its matches. Errors: IO, INPUT, LIMIT, MEMORY. */
RLCST_MUST_CHECK rlcst_status bumbl_read(rlcst_plot *plot, const char *path, rlcst_error *error);

#endif
