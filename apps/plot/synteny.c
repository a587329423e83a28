/* The synteny plot: a bar for each genome, all to one scale, and a ribbon for each chain between two. A
 * ribbon passes behind the bars of genomes that lack its matches, but is drawn only where no nearer genome
 * matches: the differences between alleles would else bury the picture under such ribbons. */
#include "apps/plot/figure.h"
#include "support/base/memory.h"

enum {
    MAX_RIBBONS = 6000, /* in all, but each pair of genomes may have MIN_RIBBONS */
    MIN_RIBBONS = 16,
    MAX_ALL_NAMED = 150, /* the picture grows taller to name every one of this many genomes */
};
static const double MAX_ROW_HEIGHT = 96, LINE_HEIGHT = 13, GAP_PIXELS = 2, STRAY_SHARE = 0.02;
static const double NAMED_BAR_HEIGHT = 14, SMALL_FONT_SIZE = 10, LEAST_NAME_ROOM = 60;

typedef struct rows {
    axis x;
    double top, spacing, bar; /* the top of the first bar, from one bar to the next, and a bar's height */
    uint32_t
        *nearest; /* for each pixel of the current bar, the nearest genome that a chain over it leads to */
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

static size_t pixel_at(const rows *layout, double letters) {
    return (size_t)lround(fmin(letters, layout->x.length) * layout->x.scale);
}

static void find_nearest(const figure *own, const rows *layout) {
    memset(layout->nearest, 0xff, (pixel_at(layout, INFINITY) + 1) * sizeof *layout->nearest);
    for (size_t i = 0; i < own->chains.count; i++) {
        const chain *ribbon = &own->chains.items[i];
        for (size_t at = pixel_at(layout, ribbon->x0); at < pixel_at(layout, ribbon->x1); at++)
            layout->nearest[at] = (uint32_t)min_u64(layout->nearest[at], ribbon->second_genome);
    }
}

/* The part of a chain between two pixels of the upper bar. */
static chain part_of(const rows *layout, chain whole, size_t from, size_t to) {
    chain part = whole;
    double slope = (whole.y1 - whole.y0) / (whole.x1 - whole.x0);
    part.x0 = fmax(whole.x0, (double)from / layout->x.scale);
    part.x1 = fmin(whole.x1, (double)to / layout->x.scale);
    part.y0 = whole.y0 + slope * (part.x0 - whole.x0);
    part.y1 = whole.y0 + slope * (part.x1 - whole.x0);
    return part;
}

static void draw_passing_ribbon(buffer *svg, const rows *layout, const chain *ribbon, long top) {
    size_t first = pixel_at(layout, ribbon->x0), end = pixel_at(layout, ribbon->x1);
    if (first == end && layout->nearest[first] >= ribbon->second_genome)
        draw_ribbon(svg, layout, ribbon, top);
    for (size_t from = first, to; from < end; from = to + 1) {
        for (to = from; to < end && layout->nearest[to] == ribbon->second_genome;)
            to++;
        if (to == from)
            continue;
        chain part = part_of(layout, *ribbon, from, to);
        draw_ribbon(svg, layout, &part, top);
    }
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
                (passing ? draw_passing_ribbon : draw_ribbon)(&own->svg, layout, &own->chains.items[i], top);
        svg_markup(&own->svg, "</g>\n");
    }
}

/* Ribbons that pass a bar are paler and come first, so that they hide none between neighbours. */
static void draw_ribbons(figure *own, const rows *layout, size_t genome) {
    size_t passing = 0;
    for (size_t i = 0; i < own->chains.count; i++)
        passing += passes_a_bar(&own->chains.items[i], genome);
    if (passing > 0) {
        find_nearest(own, layout);
        svg_markup(&own->svg, "<g class=\"passing\" opacity=\".6\">\n");
        draw_strands(own, layout, genome, true);
        svg_markup(&own->svg, "</g>\n");
    }
    if (passing == 0 || passing < own->chains.count)
        draw_strands(own, layout, genome, false);
}

/* Names are written on the bar, in the smaller font. */
static void name_records(figure *own, const rows *layout, size_t genome) {
    const rlcst_plot *plot = own->plot;
    for (uint64_t i = plot->genomes[genome].first_record; i != RLCST_NONE; i = plot->records[i].next) {
        const plot_record *record = &plot->records[i];
        record_label spare;
        const char *name = figure_record_label(own, record, &spare);
        double room = (layout->x.scale * (double)record->length - 4) * SVG_FONT_SIZE / SMALL_FONT_SIZE;
        if (*name && room >= fmin(svg_text_width(name), LEAST_NAME_ROOM))
            svg_text(&own->svg, axis_pixel(&layout->x, record->start + (double)record->length / 2),
                     bar_top(layout, genome) + layout->bar / 2 + 3.5,
                     "font-size=\"100\" fill=\"#fff\" text-anchor=\"middle\"", name, room);
    }
}

static void draw_bars(figure *own, const rows *layout) {
    size_t named_every = (size_t)ceil(LINE_HEIGHT / layout->spacing);
    for (size_t genome = 0; genome < own->plot->genome_count; genome++) {
        double top = bar_top(layout, genome);
        svg_rectangle(&own->svg, layout->x.origin, top, own->plot->genomes[genome].length * layout->x.scale,
                      layout->bar, "fill=\"#424a53\"");
        if (layout->bar >= 1) {
            figure_mark_records(own, genome, &layout->x, top, layout->bar, false);
            figure_borders(own, genome, &layout->x, top, top + layout->bar, false, "#fff");
        }
        if (own->record_names)
            name_records(own, layout, genome);
        plot_label spare;
        if (genome % named_every == 0)
            svg_text(&own->svg, layout->x.origin - 10, top + layout->bar / 2 + 4, "text-anchor=\"end\"",
                     plot_genome_label(own->plot, genome, &spare), layout->x.origin - 10 - FIGURE_MARGIN);
    }
}

static rows lay_out_rows(const figure *own) {
    size_t count = own->plot->genome_count;
    double longest = 1, widest = 0;
    for (size_t genome = 0; genome < count; genome++) {
        plot_label spare;
        longest = fmax(longest, own->plot->genomes[genome].length);
        widest = fmax(widest, svg_text_width(plot_genome_label(own->plot, genome, &spare)));
    }
    double left = ceil(FIGURE_MARGIN + fmin(widest, own->width / 4) + 10);
    double least = own->record_names ? 2 * NAMED_BAR_HEIGHT : count <= MAX_ALL_NAMED ? LINE_HEIGHT : 2;
    double spacing = fmax(fmin(own->width / (double)count, MAX_ROW_HEIGHT), least);
    return (rows){.x = {left, (own->width - left - 2 * FIGURE_MARGIN) / longest, longest},
                  .top = figure_heading_height(own) + 4 + (own->zoomed ? FIGURE_RULER_HEIGHT : 0),
                  .spacing = spacing,
                  .bar = own->record_names ? NAMED_BAR_HEIGHT : fmin(spacing / 6, 8)};
}

/* Once contigs are in order, faint chains are stray repeats that scratch the picture, unless they are much of
 * what there is. */
static void drop_strays(chain_list *chains) {
    double all = 0, faint = 0;
    for (size_t i = 0; i < chains->count; i++) {
        all += chains->items[i].weight;
        faint += i < chains->strong ? 0 : chains->items[i].weight;
    }
    if (faint < STRAY_SHARE * all) {
        chains->left_out += chains->count - chains->strong;
        chains->count = chains->strong;
    }
}

bool draw_synteny_plot(figure *own) {
    const rlcst_plot *plot = own->plot;
    rows layout = lay_out_rows(own);
    double ruler = bar_top(&layout, plot->genome_count - 1) + layout.bar + 14;
    double page = ruler + (own->zoomed ? 0 : FIGURE_RULER_HEIGHT) + FIGURE_MARGIN, pixel = 1 / layout.x.scale;
    figure_start(own, page, layout.x.origin);
    chain_rules rules = {.pixel = pixel,
                         .gap = GAP_PIXELS * pixel,
                         .detour = GAP_PIXELS * pixel,
                         .max_drawn = max_u64(MAX_RIBBONS / plot->genome_count, MIN_RIBBONS)};
    bool left_out = false, empty = !link_reader_peek(&own->links);
    layout.nearest = memory_array(pixel_at(&layout, INFINITY) + 1, sizeof *layout.nearest);
    bool drawn = layout.nearest != NULL;
    for (const plot_link *link; drawn && (link = link_reader_peek(&own->links));) {
        size_t genome = link->genomes[0];
        drawn = chain_links(plot, &own->links, genome, &rules, &own->chains);
        if (own->arranged)
            drop_strays(&own->chains);
        draw_ribbons(own, &layout, genome);
        left_out |= own->chains.left_out > 0;
    }
    free(layout.nearest);
    draw_bars(own, &layout);
    if (own->zoomed) {
        axis reference = {layout.x.origin, layout.x.scale, plot->genomes[0].length};
        figure_ruler(own, &reference, figure_first_letter(own, 0), layout.top - 4, RULER_ABOVE);
    } else {
        figure_ruler(own, &layout.x, 0, ruler, RULER_BELOW);
    }
    if (left_out || empty)
        figure_note(own, page, left_out ? "the shortest matches are not drawn" : "no matches");
    return drawn;
}
