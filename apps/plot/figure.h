/* What the styles of plot share: colours, the heading, rulers and the borders of records. */
#ifndef APPS_PLOT_FIGURE_H
#define APPS_PLOT_FIGURE_H

#include "apps/plot/chain.h"
#include "apps/plot/svg.h"

static const double FIGURE_MARGIN = 16, FIGURE_RULER_HEIGHT = 24;

enum { FIGURE_LEAST_WIDTH = 400, FIGURE_MOST_WIDTH = 10000 };

typedef struct figure {
    const rlcst_plot *plot; /* laid out, with two genomes or more unless it is a matrix */
    const char *title;      /* or NULL */
    double width;
    buffer svg;
    link_reader links;
    chain_list chains;
} figure;

/* Letters [0, length) lie from `origin` on, at `scale` pixels a letter, which is negative upwards. */
typedef struct axis {
    double origin, scale, length;
} axis;

static inline double axis_pixel(const axis *own, double letters) {
    return own->origin + own->scale * letters;
}

/* Blue and orange stay apart for readers who confuse red and green. */
static inline const char *figure_colour(bool inverted) {
    return inverted ? "#e0601a" : "#2a6fb5";
}

/* The height that figure_start takes. */
double figure_heading_height(const figure *own);

/* Opens the document, and writes the title from `left` on. */
void figure_open(figure *own, double height, double left);

/* figure_open, and the legend of strands. */
void figure_start(figure *own, double height, double left);

/* A remark in the lower right corner. */
void figure_note(figure *own, double height, const char *note);

/* Ticks and numbers below a level axis at y = `edge`, or to the left of an upright one at x = `edge`. */
void figure_ruler(figure *own, const axis *along, double edge, bool upright);

/* Lines across [from, to] where the genome's records meet, thinned out where they would merge. */
void figure_borders(figure *own, uint64_t genome, const axis *along, double from, double to, bool upright,
                    const char *colour);

/* What to call a genome that may have no name; NULL if its record has none either. */
const char *figure_genome_name(const figure *own, uint64_t genome);

/* Each leaves the document open. False without memory. */
RLCST_MUST_CHECK bool draw_dot_plot(figure *own);
RLCST_MUST_CHECK bool draw_synteny_plot(figure *own);
RLCST_MUST_CHECK bool draw_heat_map(figure *own);

#endif
