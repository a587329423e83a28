/* Narrows a view to a region of the reference, and the other rows to the stretches that match it. */
#ifndef APPS_PLOT_ZOOM_H
#define APPS_PLOT_ZOOM_H

#include "apps/plot/view.h"

/* The view's pieces are still whole records. Errors: ARGUMENT, IO, MEMORY. */
RLCST_MUST_CHECK rlcst_status zoom_view(view *own, const char *region, rlcst_error *error);

#endif
