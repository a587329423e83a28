/* Reads a plot's matches as a view shows them. */
#ifndef APPS_PLOT_VIEW_WALK_H
#define APPS_PLOT_VIEW_WALK_H

#include "apps/plot/view.h"

/* Which rows a match joins, of those that have it. */
typedef enum view_pairs { VIEW_EACH_TO_NEXT, VIEW_REFERENCE_TO_EACH } view_pairs;

/* The link's records are numbers of pieces. Its offsets count from their starts, as if none were reversed. */
typedef rlcst_status (*view_link_fn)(void *context, const plot_link *link, rlcst_error *error);

/* Passes on the parts of all matches that lie in pieces, in one scan of the plot's links. */
RLCST_MUST_CHECK rlcst_status view_walk(const view *own, view_pairs pairs, view_link_fn visit, void *context,
                                        rlcst_error *error);

#endif
