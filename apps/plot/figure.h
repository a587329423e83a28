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
    bool zoomed, arranged, record_names;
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

/* figure_open, and the legend of the strands and of the marks that records have. */
void figure_start(figure *own, double height, double left);

/* A remark in the lower right corner. */
void figure_note(figure *own, double height, const char *note);

typedef enum ruler_side { RULER_BELOW, RULER_ABOVE, RULER_LEFT } ruler_side;

/* Ticks and numbers from `first_letter` on, beside a level axis at y = `edge` or an upright one at x =
 * `edge`. */
void figure_ruler(figure *own, const axis *along, double first_letter, double edge, ruler_side side);

/* Where a genome's ruler starts: a part of one record keeps the record's coordinates. */
double figure_first_letter(const figure *own, uint64_t genome);

/* Colours the flipped and the unplaced records in a strip along the axis, from `edge` on. */
void figure_mark_records(figure *own, uint64_t genome, const axis *along, double edge, double thickness,
                         bool upright);

/* Lines across [from, to] where the genome's records meet, thinned out where they would merge. */
void figure_borders(figure *own, uint64_t genome, const axis *along, double from, double to, bool upright,
                    const char *colour);

typedef struct record_label {
    plot_label name;
    char text[256];
} record_label;

/* A record's name, and in a zoomed figure the part that is shown. */
const char *figure_record_label(const figure *own, const plot_record *record, record_label *room);

/* Each leaves the document open. False without memory. */
RLCST_MUST_CHECK bool draw_dot_plot(figure *own);
RLCST_MUST_CHECK bool draw_synteny_plot(figure *own);
RLCST_MUST_CHECK bool draw_heat_map(figure *own);

#endif
