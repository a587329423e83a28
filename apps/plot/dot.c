/* The dot plot. Chains are lines, and those that are too many to draw shade a coarse grid behind them. */
#include "apps/plot/figure.h"
#include "support/base/memory.h"

enum {
    MAX_LINES = 8000,
    CELLS = 100, /* of the grid, each way */
    SHADES = 5,
    FEW_RECORDS = 4,
    MANY_RECORDS = 30,
};
static const double LEFT_MARGIN = 92, NAME_ROOM = 140, LINE_HEIGHT = 14, NAME_GAP = 8, MARK_WIDTH = 4;

static void draw_lines(figure *own, const axis *x, const axis *y, size_t first, size_t end,
                       const char *attributes) {
    for (int inverted = 0; inverted < 2; inverted++) {
        svg_markup(&own->svg, "<path class=\"%s\" stroke=\"%s\" stroke-linecap=\"round\" %s d=\"",
                   inverted ? "inverted" : "forward", figure_colour(inverted), attributes);
        for (size_t i = first; i < end; i++) {
            const chain *line = &own->chains.items[i];
            if (line->inverted != inverted)
                continue;
            long left = svg_units(axis_pixel(x, line->x0)), start = svg_units(axis_pixel(y, line->y0));
            svg_markup(&own->svg, "M%ld %ldl%ld %ld", left, start, svg_units(axis_pixel(x, line->x1)) - left,
                       svg_units(axis_pixel(y, line->y1)) - start);
        }
        svg_markup(&own->svg, "\"/>\n");
    }
}

static size_t cell_of(const axis *along, double letters) {
    return (size_t)fmin(letters / along->length * (double)CELLS, CELLS - 1);
}

/* The weight of the chains that are not drawn, in each cell. */
typedef struct density {
    const axis *x, *y;
    double *grid, most;
} density;

static void add_to_density(void *context, const chain *line) {
    density *own = context;
    size_t parts = 1 + cell_of(own->x, line->x1 - line->x0) + cell_of(own->y, fabs(line->y1 - line->y0));
    for (size_t part = 0; part < parts; part++) {
        double way = ((double)part + 0.5) / (double)parts;
        size_t row = cell_of(own->y, line->y0 + way * (line->y1 - line->y0));
        double *cell = &own->grid[row * CELLS + cell_of(own->x, line->x0 + way * (line->x1 - line->x0))];
        *cell += line->weight / (double)parts;
        own->most = fmax(own->most, *cell);
    }
}

/* From 1 to SHADES, each for half the weight of the next; 0 for an empty cell. */
static int shade_of(double weight, double most) {
    return weight > 0 ? SHADES - (int)fmin(log2(most / weight), SHADES - 1) : 0;
}

static void draw_shade(buffer *svg, const double *grid, double most, int shade) {
    svg_markup(svg, "<path stroke-opacity=\".%02d\" d=\"", 2 + shade * shade * 3 / 5);
    for (size_t row = 0; row < CELLS; row++, grid += CELLS) {
        for (size_t start = 0, end, last = 0; start < CELLS; start = end + 1) {
            for (end = start; end < CELLS && shade_of(grid[end], most) == shade;)
                end++;
            if (end == start)
                continue;
            if (last == 0)
                svg_markup(svg, "M%zu %zu.5h%zu", start, row, end - start);
            else
                svg_markup(svg, "m%zu 0h%zu", start - last, end - start);
            last = end;
        }
    }
    svg_markup(svg, "\"/>\n");
}

/* In grey, as the colours of the two strands would mix to mud. */
static void draw_density(figure *own, const density *shading) {
    const axis *x = shading->x, *y = shading->y;
    svg_markup(&own->svg,
               "<g class=\"density\" stroke=\"#5b6b80\" shape-rendering=\"crispEdges\" "
               "transform=\"translate(%ld %ld) scale(%ld %ld) scale(.01)\">\n",
               svg_units(x->origin), svg_units(y->origin), svg_units(x->scale * x->length),
               svg_units(y->scale * y->length));
    for (int shade = 1; shade <= SHADES; shade++)
        draw_shade(&own->svg, shading->grid, shading->most, shade);
    svg_markup(&own->svg, "</g>\n");
}
_Static_assert(CELLS == 100, "draw_density scales a cell by .01");

/* An arranged draft would have room for only a stray few. */
static bool has_record_names(const figure *own, uint64_t genome) {
    uint64_t count = own->plot->genomes[genome].record_count;
    return own->record_names || (count > 1 && !(own->arranged && count > MANY_RECORDS));
}

static double name_room(const figure *own) {
    return own->record_names ? fmax(own->width * 0.28, NAME_ROOM) : NAME_ROOM;
}

/* Names above the plot stand upright if that lets more of them be shown, and more are wanted. */
static bool names_stand(const figure *own) {
    return own->record_names && own->plot->genomes[0].record_count > FEW_RECORDS;
}

/* Names the records that have room, above the plot or to its right. */
static void name_records(figure *own, uint64_t genome, const axis *along, double edge, bool upright) {
    const rlcst_plot *plot = own->plot;
    if (!has_record_names(own, genome))
        return;
    for (uint64_t i = plot->genomes[genome].first_record; i != RLCST_NONE; i = plot->records[i].next) {
        const plot_record *record = &plot->records[i];
        record_label room;
        const char *name = figure_record_label(own, record, &room);
        double extent = fabs(along->scale) * (double)record->length;
        double middle = axis_pixel(along, record->start + (double)record->length / 2);
        if (upright && extent >= LINE_HEIGHT)
            svg_text(&own->svg, edge + NAME_GAP, middle + 4, "fill=\"#57606a\"", name, name_room(own));
        else if (!upright && names_stand(own) && extent >= LINE_HEIGHT)
            svg_text(&own->svg, NAME_GAP - edge, middle + 4, "fill=\"#57606a\" transform=\"rotate(-90)\"",
                     name, name_room(own));
        else if (!upright && extent >= fmin(svg_text_width(name), NAME_ROOM / 2.0) + 6)
            svg_text(&own->svg, middle, edge - NAME_GAP, "fill=\"#57606a\" text-anchor=\"middle\"", name,
                     extent - 6);
    }
}

static double widest_name(const figure *own, uint64_t genome) {
    const rlcst_plot *plot = own->plot;
    double widest = 0;
    record_label room;
    for (uint64_t i = plot->genomes[genome].first_record; has_record_names(own, genome) && i != RLCST_NONE;
         i = plot->records[i].next)
        widest = fmax(widest, svg_text_width(figure_record_label(own, &plot->records[i], &room)));
    return fmin(widest, name_room(own));
}

static void draw_frame(figure *own, const axis *x, const axis *y) {
    double width = x->scale * x->length, height = -y->scale * y->length;
    double right = x->origin + width, top = y->origin - height;
    svg_rectangle(&own->svg, x->origin, top, width, height,
                  "class=\"frame\" fill=\"none\" stroke=\"#afb8c1\" stroke-width=\"10\"");
    figure_borders(own, 0, x, top, y->origin, false, "#d0d7de");
    figure_borders(own, 1, y, x->origin, right, true, "#d0d7de");
    figure_mark_records(own, 0, x, top - MARK_WIDTH, MARK_WIDTH, false);
    figure_mark_records(own, 1, y, right, MARK_WIDTH, true);
    figure_ruler(own, x, figure_first_letter(own, 0), y->origin, RULER_BELOW);
    figure_ruler(own, y, figure_first_letter(own, 1), x->origin, RULER_LEFT);
    name_records(own, 0, x, top, false);
    name_records(own, 1, y, right, true);
    const char *reference = plot_genome_name(own->plot, 0), *query = plot_genome_name(own->plot, 1);
    svg_text(&own->svg, x->origin + width / 2, y->origin + FIGURE_RULER_HEIGHT + 18,
             "font-weight=\"bold\" text-anchor=\"middle\"", reference ? reference : "reference", width);
    svg_text(&own->svg, -(top + height / 2), FIGURE_MARGIN + 10,
             "font-weight=\"bold\" text-anchor=\"middle\" transform=\"rotate(-90)\"", query ? query : "query",
             height);
}

bool draw_dot_plot(figure *own) {
    const rlcst_plot *plot = own->plot;
    double across = fmax(plot->genomes[0].length, 1), up = fmax(plot->genomes[1].length, 1);
    /* Both axes have one scale unless the picture would be too flat or too tall. */
    double width = round(own->width - LEFT_MARGIN - FIGURE_MARGIN - fmax(widest_name(own, 1), FIGURE_MARGIN));
    double height = round(width * fmin(fmax(up / across, 0.5), 1.25));
    double top = figure_heading_height(own) + (names_stand(own)           ? round(widest_name(own, 0))
                                               : has_record_names(own, 0) ? LINE_HEIGHT
                                                                          : 0);
    double page = top + height + FIGURE_RULER_HEIGHT + 24 + FIGURE_MARGIN;
    axis x = {LEFT_MARGIN, width / across, across}, y = {top + height, -height / up, up};
    double pixel = fmin(across / width, up / height);
    density shading = {&x, &y, memory_zeroed(CELLS * CELLS, sizeof(double)), 0};
    chain_rules rules = {.pixel = pixel,
                         .gap = pixel,
                         .detour = 4,
                         .max_drawn = MAX_LINES,
                         .leave_out = add_to_density,
                         .context = &shading};
    if (!shading.grid || !chain_links(plot, &own->links, 0, &rules, &own->chains)) {
        free(shading.grid);
        return false;
    }

    figure_start(own, page, LEFT_MARGIN);
    if (own->chains.left_out > 0) {
        draw_density(own, &shading);
        figure_note(own, page, "short matches are shaded by density");
    } else if (own->chains.count == 0) {
        figure_note(own, page, "no matches");
    }
    free(shading.grid);
    draw_frame(own, &x, &y);
    draw_lines(own, &x, &y, own->chains.strong, own->chains.count,
               "stroke-width=\"16\" stroke-opacity=\".45\"");
    draw_lines(own, &x, &y, 0, own->chains.strong, "stroke-width=\"22\"");
    return true;
}
