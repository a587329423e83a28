/* The synteny plot: a bar for each genome, all to one scale, and a ribbon for each chain between two. A
 * ribbon passes behind the bars of genomes that lack its matches. */
#include "apps/plot/figure.h"

#include <stdio.h>

enum {
    MAX_RIBBONS = 6000, /* in all, but each pair of genomes may have MIN_RIBBONS */
    MIN_RIBBONS = 16,
};
static const double MAX_ROW_HEIGHT = 96, LINE_HEIGHT = 14, GAP_PIXELS = 2;

typedef struct rows {
    axis x;
    double top, spacing, bar; /* the top of the first bar, from one bar to the next, and a bar's height */
} rows;

static double bar_top(const rows *layout, size_t genome) {
    return layout->top + layout->spacing * (double)genome;
}

/* Two S-curves between the ends of the chain in either genome. They cross in an inversion. */
static void draw_ribbon(buffer *svg, const rows *layout, const chain *ribbon, long top) {
    const axis *x = &layout->x;
    long from = svg_units(axis_pixel(x, ribbon->x0)), to = svg_units(axis_pixel(x, ribbon->y0));
    long back_from = svg_units(axis_pixel(x, ribbon->y1)), back_to = svg_units(axis_pixel(x, ribbon->x1));
    long down = svg_units(bar_top(layout, ribbon->second_genome)) - top, half = down / 2;
    svg_markup(svg, "<path d=\"M%ld %ldc0 %ld %ld %ld %ld %ldH%ldc0 %ld %ld %ld %ld %ldz\"/>\n", from, top,
               half, to - from, half, to - from, down, back_from, -half, back_to - back_from, -half,
               back_to - back_from, -down);
}

static bool passes_a_bar(const chain *ribbon, size_t genome) {
    return ribbon->second_genome > genome + 1;
}

/* The outline keeps a ribbon that is narrower than a pixel in sight. */
static void draw_strands(figure *own, const rows *layout, size_t genome, bool passing) {
    long top = svg_units(bar_top(layout, genome) + layout->bar);
    for (int inverted = 0; inverted < 2; inverted++) {
        const char *colour = figure_colour(inverted);
        svg_markup(&own->svg,
                   "<g class=\"%s\" fill=\"%s\" fill-opacity=\"%s\" stroke=\"%s\" stroke-opacity=\".25\" "
                   "stroke-width=\"3\">\n",
                   inverted ? "inverted" : "forward", colour, inverted ? ".7" : ".4", colour);
        for (size_t i = 0; i < own->chains.count; i++)
            if (own->chains.items[i].inverted == inverted &&
                passes_a_bar(&own->chains.items[i], genome) == passing)
                draw_ribbon(&own->svg, layout, &own->chains.items[i], top);
        svg_markup(&own->svg, "</g>\n");
    }
}

/* Ribbons that pass a bar are paler and come first, so that they hide none between neighbours. */
static void draw_ribbons(figure *own, const rows *layout, size_t genome) {
    size_t passing = 0;
    for (size_t i = 0; i < own->chains.count; i++)
        passing += passes_a_bar(&own->chains.items[i], genome);
    if (passing > 0) {
        svg_markup(&own->svg, "<g class=\"passing\" opacity=\".6\">\n");
        draw_strands(own, layout, genome, true);
        svg_markup(&own->svg, "</g>\n");
    }
    if (passing == 0 || passing < own->chains.count)
        draw_strands(own, layout, genome, false);
}

typedef struct label {
    char spare[32];
} label;

static const char *genome_label(const figure *own, size_t genome, label *room) {
    const char *name = figure_genome_name(own, genome);
    snprintf(room->spare, sizeof room->spare, "genome %zu", genome + 1);
    return name ? name : room->spare;
}

static void draw_bars(figure *own, const rows *layout) {
    size_t named_every = (size_t)ceil(LINE_HEIGHT / layout->spacing);
    for (size_t genome = 0; genome < own->plot->genome_count; genome++) {
        double top = bar_top(layout, genome);
        svg_rectangle(&own->svg, layout->x.origin, top, own->plot->genomes[genome].length * layout->x.scale,
                      layout->bar, "fill=\"#424a53\"");
        if (layout->bar >= 1)
            figure_borders(own, genome, &layout->x, top, top + layout->bar, false, "#fff");
        label room;
        if (genome % named_every == 0)
            svg_text(&own->svg, layout->x.origin - 10, top + layout->bar / 2 + 4, "text-anchor=\"end\"",
                     genome_label(own, genome, &room), layout->x.origin - 10 - FIGURE_MARGIN);
    }
}

static rows lay_out_rows(const figure *own) {
    double longest = 1, widest = 0;
    for (size_t genome = 0; genome < own->plot->genome_count; genome++) {
        label room;
        longest = fmax(longest, own->plot->genomes[genome].length);
        widest = fmax(widest, svg_text_width(genome_label(own, genome, &room)));
    }
    double left = ceil(FIGURE_MARGIN + fmin(widest, own->width / 4) + 10);
    double spacing = fmax(fmin(own->width / (double)own->plot->genome_count, MAX_ROW_HEIGHT), 2);
    return (rows){.x = {left, (own->width - left - 2 * FIGURE_MARGIN) / longest, longest},
                  .top = figure_heading_height(own) + 4,
                  .spacing = spacing,
                  .bar = fmin(spacing / 6, 8)};
}

bool draw_synteny_plot(figure *own) {
    const rlcst_plot *plot = own->plot;
    rows layout = lay_out_rows(own);
    double ruler = bar_top(&layout, plot->genome_count - 1) + layout.bar + 14;
    double page = ruler + FIGURE_RULER_HEIGHT + FIGURE_MARGIN, pixel = 1 / layout.x.scale;
    figure_start(own, page, layout.x.origin);
    chain_rules rules = {.pixel = pixel,
                         .gap = GAP_PIXELS * pixel,
                         .detour = GAP_PIXELS * pixel,
                         .max_drawn = max_u64(MAX_RIBBONS / plot->genome_count, MIN_RIBBONS)};
    bool left_out = false, empty = !link_reader_peek(&own->links);
    for (const plot_link *link; (link = link_reader_peek(&own->links));) {
        size_t genome = link->genomes[0];
        if (!chain_links(plot, &own->links, genome, &rules, &own->chains))
            return false;
        draw_ribbons(own, &layout, genome);
        left_out |= own->chains.left_out > 0;
    }
    draw_bars(own, &layout);
    figure_ruler(own, &layout.x, ruler, false);
    if (left_out || empty)
        figure_note(own, page, left_out ? "the shortest matches are not drawn" : "no matches");
    return true;
}
