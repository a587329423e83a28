/* Orders and turns the contigs of a reference that is a draft, by the other genomes' contigs that bridge
 * them. */
#ifndef APPS_PLOT_SCAFFOLD_H
#define APPS_PLOT_SCAFFOLD_H

#include "apps/plot/anchors.h"

/* Ranks the view's first `count` pieces, which are the reference's, by their new starts. False without
 * memory. */
RLCST_MUST_CHECK bool scaffold_reference(view *own, size_t count, const anchor_list *anchors);

#endif
