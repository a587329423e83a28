/* Reduces links to what a picture can show: those that continue each other within a pixel or two become one
 * chain, and of too many chains the heaviest are chosen. */
#ifndef APPS_PLOT_CHAIN_H
#define APPS_PLOT_CHAIN_H

#include "apps/plot/plot.h"

/* From (x0, y0) to (x1, y1), in letters along two genomes. x0 <= x1, and y falls in an inversion. */
typedef struct chain {
    double x0, y0, x1, y1;
    double weight;   /* the letters matched */
    uint64_t number; /* from 1, in the order of the first links; 0 for no chain */
    uint32_t second_genome;
    bool inverted;
} chain;

/* The chains to draw, heaviest first: [0, strong) fill a visible part of a pixel, and the rest are faint. */
typedef struct chain_list {
    chain *items;
    size_t count, capacity, strong;
    uint64_t left_out; /* for being too many */
} chain_list;

/* Lengths are in letters. */
typedef struct chain_rules {
    double pixel;
    double gap;    /* the most that a link may lie beyond a chain's end, or beside its line */
    double detour; /* the most that each of a link's letters pays for a change of diagonal */
    size_t max_drawn;
    void (*leave_out)(void *context, const chain *light); /* is shown what is not drawn; may be NULL */
    void *context;
} chain_rules;

/* Takes the links that start in `genome`, and replaces the list by their chains. Its memory does not grow
 * with their number. False without memory. */
RLCST_MUST_CHECK bool chain_links(const rlcst_plot *plot, link_reader *links, uint64_t genome,
                                  const chain_rules *rules, chain_list *chains);

#endif
