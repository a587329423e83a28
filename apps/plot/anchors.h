/* Sums up how the pieces of a view lie against the reference. An anchor stands for all matches between one
 * piece of the reference and one other piece that are on one strand and near one diagonal. */
#ifndef APPS_PLOT_ANCHORS_H
#define APPS_PLOT_ANCHORS_H

#include "apps/plot/view.h"

/* Side 0 is the reference. Positions count from the start of the piece. */
typedef struct anchor {
    uint32_t pieces[2];
    bool inverted;
    double weight;    /* the letters matched, more than 0 */
    double middle[2]; /* their mean position */
    double from[2], to[2];
} anchor;

typedef struct anchor_list {
    anchor *items;
    size_t count, capacity;
} anchor_list;

/* Fills an empty list, whose items the caller frees even after a failure. Errors: IO, MEMORY. */
RLCST_MUST_CHECK rlcst_status view_find_anchors(const view *on, anchor_list *anchors, rlcst_error *error);

#endif
