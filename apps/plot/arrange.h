/* Orders and turns the pieces of a view so that they follow the reference. */
#ifndef APPS_PLOT_ARRANGE_H
#define APPS_PLOT_ARRANGE_H

#include "apps/plot/view.h"

/* With `reference_too`, the reference's own pieces are first put in order. Errors: IO, MEMORY. */
RLCST_MUST_CHECK rlcst_status arrange_view(view *own, bool reference_too, rlcst_error *error);

#endif
