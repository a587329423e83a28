/* The parts of a figure that do not depend on its style. */
#include "apps/plot/figure.h"

#include <inttypes.h>
#include <stdio.h>

static const double TITLE_HEIGHT = 26, LEGEND_HEIGHT = 26;
static const double TICK_LENGTH = 5, TICK_SPACING = 80, BORDER_SPACING = 3;

double figure_heading_height(const figure *own) {
    return FIGURE_MARGIN + (own->title ? TITLE_HEIGHT : 0) + LEGEND_HEIGHT;
}

void figure_open(figure *own, double height, double left) {
    buffer *svg = &own->svg;
    svg_start(svg, own->width, height);
    if (own->title)
        svg_text(svg, left, FIGURE_MARGIN + 14, "font-size=\"160\" font-weight=\"bold\"", own->title,
                 (own->width - left - FIGURE_MARGIN) * SVG_FONT_SIZE / 16);
}

void figure_start(figure *own, double height, double left) {
    buffer *svg = &own->svg;
    figure_open(own, height, left);
    double y = figure_heading_height(own) - LEGEND_HEIGHT;
    for (int inverted = 0; inverted < 2; inverted++) {
        const char *meaning = inverted ? "inverted" : "same strand";
        svg_markup(svg, "<g fill=\"%s\">", figure_colour(inverted));
        svg_rectangle(svg, left, y + 3, 18, 8, "rx=\"20\"");
        svg_markup(svg, "</g>\n");
        svg_text(svg, left + 24, y + 11, "", meaning, own->width);
        left += 36 + svg_text_width(meaning);
    }
}

void figure_note(figure *own, double height, const char *note) {
    svg_text(&own->svg, own->width - FIGURE_MARGIN, height - 6,
             "text-anchor=\"end\" font-size=\"100\" fill=\"#6e7781\"", note, 2 * own->width);
}

/* The least of 1, 2, 5, 10, 20 and so on that is at least `letters`. */
static uint64_t round_step(double letters) {
    uint64_t power = 1;
    while ((double)power * 5 < letters && power < UINT64_MAX / 1000)
        power *= 10;
    return power * ((double)power >= letters ? 1 : (double)power * 2 >= letters ? 2 : 5);
}

/* In a unit that the step is at least a tenth of. */
static void format_letters(char *text, size_t size, uint64_t letters, uint64_t step) {
    static const char *const UNITS[] = {"bp", "kb", "Mb", "Gb", "Tb"};
    uint64_t unit = 1;
    size_t name = 0;
    for (; name + 1 < COUNT_OF(UNITS) && step >= 200 * unit; name++)
        unit *= 1000;
    if (letters == 0)
        snprintf(text, size, "0");
    else if (step >= unit)
        snprintf(text, size, "%" PRIu64 " %s", letters / unit, UNITS[name]);
    else
        snprintf(text, size, "%" PRIu64 ".%" PRIu64 " %s", letters / unit, letters % unit * 10 / unit,
                 UNITS[name]);
}

static void draw_rule(buffer *svg, double along, double from, double to, bool upright) {
    if (upright)
        svg_markup(svg, "M%ld %ldH%ld", svg_units(from), svg_units(along), svg_units(to));
    else
        svg_markup(svg, "M%ld %ldV%ld", svg_units(along), svg_units(from), svg_units(to));
}

void figure_ruler(figure *own, const axis *along, double edge, bool upright) {
    buffer *svg = &own->svg;
    uint64_t step = round_step(TICK_SPACING / fabs(along->scale));
    uint64_t ticks = (uint64_t)fmin(along->length, 0x1p63) / step + 1;
    svg_markup(svg, "<path stroke=\"#57606a\" stroke-width=\"10\" d=\"");
    draw_rule(svg, edge, along->origin, axis_pixel(along, along->length), !upright);
    for (uint64_t i = 0; i < ticks; i++)
        draw_rule(svg, axis_pixel(along, (double)(i * step)), edge,
                  upright ? edge - TICK_LENGTH : edge + TICK_LENGTH, upright);
    svg_markup(svg, "\"/>\n");
    for (uint64_t i = 0; i < ticks; i++) {
        char number[64];
        format_letters(number, sizeof number, i * step, step);
        double at = axis_pixel(along, (double)(i * step));
        if (upright)
            svg_text(svg, edge - TICK_LENGTH - 3, at + 4, "text-anchor=\"end\"", number, own->width);
        else
            svg_text(svg, at, edge + TICK_LENGTH + 14, "text-anchor=\"middle\"", number, own->width);
    }
}

void figure_borders(figure *own, uint64_t genome, const axis *along, double from, double to, bool upright,
                    const char *colour) {
    const rlcst_plot *plot = own->plot;
    if (plot->genomes[genome].record_count < 2)
        return;
    svg_markup(&own->svg, "<path class=\"borders\" stroke=\"%s\" stroke-width=\"10\" d=\"", colour);
    double last = -BORDER_SPACING;
    for (uint64_t record = plot->records[plot->genomes[genome].first_record].next; record != RLCST_NONE;
         record = plot->records[record].next) {
        double at = axis_pixel(along, plot->records[record].start);
        if (fabs(at - last) >= BORDER_SPACING) {
            draw_rule(&own->svg, at, from, to, upright);
            last = at;
        }
    }
    svg_markup(&own->svg, "\"/>\n");
}

const char *figure_genome_name(const figure *own, uint64_t genome) {
    const plot_genome *chosen = &own->plot->genomes[genome];
    const char *name = plot_name(own->plot, chosen->name);
    if (!*name && chosen->record_count == 1)
        name = plot_name(own->plot, own->plot->records[chosen->first_record].name);
    return *name ? name : NULL;
}
