/* The parts of a figure that do not depend on its style. */
#include "apps/plot/figure.h"

#include "support/base/bits.h"

#include <inttypes.h>
#include <stdio.h>

static const double TITLE_HEIGHT = 26, LEGEND_HEIGHT = 26;
static const double TICK_LENGTH = 5, TICK_SPACING = 80, BORDER_SPACING = 3;

typedef enum record_mark { MARK_NONE, MARK_REVERSED, MARK_UNPLACED } record_mark;

static const struct {
    const char *name, *colour;
} KEYS[] = {[MARK_REVERSED] = {"flipped", "#7d8894"}, [MARK_UNPLACED] = {"unplaced", "#b89b52"}};

static record_mark mark_of(const plot_record *record) {
    return record->unplaced ? MARK_UNPLACED : record->reversed ? MARK_REVERSED : MARK_NONE;
}

static double key_width(const char *meaning) {
    return 36 + svg_text_width(meaning);
}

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

/* Returns where the next key goes. */
static double draw_key(figure *own, double left, const char *colour, const char *meaning) {
    double y = figure_heading_height(own) - LEGEND_HEIGHT;
    svg_markup(&own->svg, "<g fill=\"%s\">", colour);
    svg_rectangle(&own->svg, left, y + 3, 18, 8, "rx=\"20\"");
    svg_markup(&own->svg, "</g>\n");
    svg_text(&own->svg, left + 24, y + 11, "", meaning, own->width);
    return left + key_width(meaning);
}

void figure_start(figure *own, double height, double left) {
    figure_open(own, height, left);
    bool used[COUNT_OF(KEYS)] = {false};
    for (size_t i = 0; i < own->plot->record_count; i++)
        used[mark_of(&own->plot->records[i])] = true;
    double width = key_width("same strand") + key_width("inverted");
    for (record_mark mark = MARK_REVERSED; mark <= MARK_UNPLACED; mark++)
        width += used[mark] ? key_width(KEYS[mark].name) : 0;
    left = fmax(fmin(left, own->width - width), 2);
    left = draw_key(own, left, figure_colour(false), "same strand");
    left = draw_key(own, left, figure_colour(true), "inverted");
    for (record_mark mark = MARK_REVERSED; mark <= MARK_UNPLACED; mark++)
        if (used[mark])
            left = draw_key(own, left, KEYS[mark].colour, KEYS[mark].name);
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

void figure_ruler(figure *own, const axis *along, double first_letter, double edge, ruler_side side) {
    buffer *svg = &own->svg;
    bool upright = side == RULER_LEFT;
    uint64_t step = round_step(TICK_SPACING / fabs(along->scale));
    uint64_t first = divide_up((uint64_t)first_letter, step);
    uint64_t end = (uint64_t)fmin(first_letter + along->length, 0x1p63) / step + 1;
    double tip = side == RULER_BELOW ? edge + TICK_LENGTH : edge - TICK_LENGTH;
    svg_markup(svg, "<path stroke=\"#57606a\" stroke-width=\"10\" d=\"");
    draw_rule(svg, edge, along->origin, axis_pixel(along, along->length), !upright);
    for (uint64_t i = first; i < end; i++)
        draw_rule(svg, axis_pixel(along, (double)(i * step) - first_letter), edge, tip, upright);
    svg_markup(svg, "\"/>\n");
    for (uint64_t i = first; i < end; i++) {
        char number[64];
        format_letters(number, sizeof number, i * step, step);
        double at = axis_pixel(along, (double)(i * step) - first_letter);
        if (upright)
            svg_text(svg, tip - 3, at + 4, "text-anchor=\"end\"", number, own->width);
        else
            svg_text(svg, at, side == RULER_BELOW ? tip + 14 : tip - 4, "text-anchor=\"middle\"", number,
                     own->width);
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

const char *figure_record_label(const figure *own, const plot_record *record, record_label *room) {
    const char *name = plot_name(own->plot, record->name);
    if (own->record_names)
        name = plot_short_name(name, &room->name);
    if (!own->zoomed)
        return name;
    snprintf(room->text, sizeof room->text, "%.200s%s%" PRIu64 "-%" PRIu64, name, *name ? ":" : "",
             record->skipped + 1, record->skipped + record->length);
    return room->text;
}

double figure_first_letter(const figure *own, uint64_t genome) {
    const plot_genome *shown = &own->plot->genomes[genome];
    const plot_record *only = shown->record_count == 1 ? &own->plot->records[shown->first_record] : NULL;
    return only && !only->reversed ? (double)only->skipped : 0;
}

void figure_mark_records(figure *own, uint64_t genome, const axis *along, double edge, double thickness,
                         bool upright) {
    const rlcst_plot *plot = own->plot;
    for (record_mark mark = MARK_REVERSED; mark <= MARK_UNPLACED; mark++) {
        bool open = false;
        double from = 0, to = 0;
        for (uint64_t i = plot->genomes[genome].first_record; i != RLCST_NONE; i = plot->records[i].next) {
            const plot_record *record = &plot->records[i];
            if (mark_of(record) != mark)
                continue;
            /* Records less than a pixel apart share a stroke, which bounds the picture's size. */
            double start = axis_pixel(along, record->start);
            if (!open)
                svg_markup(&own->svg, "<path class=\"%s\" stroke=\"%s\" stroke-width=\"%ld\" d=\"",
                           KEYS[mark].name, KEYS[mark].colour, svg_units(thickness));
            else if (fabs(start - to) >= 1)
                draw_rule(&own->svg, edge + thickness / 2, from, to, !upright);
            if (!open || fabs(start - to) >= 1)
                from = start;
            to = axis_pixel(along, record->start + (double)record->length);
            open = true;
        }
        if (open) {
            draw_rule(&own->svg, edge + thickness / 2, from, to, !upright);
            svg_markup(&own->svg, "\"/>\n");
        }
    }
}
