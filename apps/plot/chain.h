/* Reduces links to what a picture can show: those that continue each other within a pixel or two become one
 * chain, and of too many chains the heaviest are chosen. */
#ifndef APPS_PLOT_CHAIN_H
#define APPS_PLOT_CHAIN_H

#include "apps/plot/plot.h"

/* From (x0, y0) to (x1, y1), in letters along two genomes. x0 <= x1, and y falls in an inversion. */
typedef struct chain {
    double x0, y0, x1, y1;
    double weight; /* the letters matched */
    bool inverted;
} chain;

/* Heaviest first: [0, strong) fill a visible part of a pixel, [strong, drawn) are faint, and the rest are too
 * many to draw. */
typedef struct chain_list {
    chain *items;
    size_t count, capacity;
    size_t strong, drawn;
} chain_list;

/* By genome and then by start. */
void plot_sort_links(rlcst_plot *plot);

/* Lengths are in letters. */
typedef struct chain_rules {
    double pixel;
    double gap;    /* the most that a link may lie beyond a chain's end, or beside its line */
    double detour; /* the most that each of a link's letters pays for a change of diagonal */
    size_t max_drawn;
} chain_rules;

/* Replaces the list by the chains of `count` sorted links of one genome, from link `first` on. False without
 * memory. */
RLCST_MUST_CHECK bool chain_links(const rlcst_plot *plot, size_t first, size_t count,
                                  const chain_rules *rules, chain_list *chains);

#endif
