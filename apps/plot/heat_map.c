/* A matrix as a heat map, with a column for each genome. Where there are more rows or genomes than the
 * picture has room for, neighbours share a band of their mean, and only some are named. */
#include "apps/plot/figure.h"
#include "apps/plot/similar.h"
#include "support/base/escape.h"
#include "support/base/memory.h"

#include <stdio.h>

enum { SHADES = 10 }; /* besides that of 0 */

static const double NAME_PITCH = 12, LONGEST_NAME = 180, GAP = 6, SWATCH = 14;
static const double ROW_HEIGHT = 22, MOST_HEIGHT = 1200, LEAST_ROW_HEIGHT = 2, MOST_COLUMN_WIDTH = 140;
static const double RULED_SIZE = 8, NUMBERED_WIDTH = 44; /* cells this large get borders, and their values */

/* The rows, or the genomes. */
typedef struct dimension {
    size_t count, bands;
    size_t *order;
    double origin, band_size; /* in pixels */
} dimension;

typedef struct heat_map {
    figure *page;
    dimension rows, columns;
    float most;       /* the value of the darkest shade */
    bool is_presence; /* all values are 0 or 1 */
    uint8_t *shades;  /* for each band of rows and of columns */
} heat_map;

static size_t band_start(const dimension *along, size_t band) {
    return band * along->count / along->bands;
}

static double band_pixel(const dimension *along, double band) {
    return along->origin + band * along->band_size;
}

static double extent_of(const dimension *along) {
    return (double)along->bands * along->band_size;
}

static double item_size(const dimension *along) {
    return extent_of(along) / (double)max_u64(along->count, 1);
}

static double item_middle(const dimension *along, size_t place) {
    return along->origin + ((double)place + 0.5) * item_size(along);
}

/* Every so many items have room for a name. */
static size_t name_step(const dimension *along) {
    return item_size(along) >= NAME_PITCH || along->count == 0
               ? 1
               : (size_t)ceil((NAME_PITCH + 2) / item_size(along));
}

static const float *row_cells(const rlcst_plot *plot, size_t row) {
    return (const float *)plot->cells.bytes + row * plot->genome_count;
}

static const char *row_name(const rlcst_plot *plot, size_t row) {
    return plot_name(plot, load_u64(plot->row_names.bytes + row * sizeof(uint64_t)));
}

static const char *genome_name(const rlcst_plot *plot, size_t genome) {
    return plot_name(plot, plot->genomes[genome].name);
}

static double widest_name(const rlcst_plot *plot, size_t count,
                          const char *(*name_of)(const rlcst_plot *, size_t)) {
    double widest = 0;
    for (size_t i = 0; i < count; i++)
        widest = fmax(widest, svg_text_width(name_of(plot, i)));
    return fmin(widest, LONGEST_NAME);
}

/* Rows keep the user's order as long as each has its name beside it. */
static bool order_both(heat_map *map) {
    const rlcst_plot *plot = map->page->plot;
    size_t rows = map->rows.count, genomes = map->columns.count;
    float *by_genome = memory_array(genomes, max_u64(rows, 1) * sizeof *by_genome);
    if (!by_genome)
        return false;
    for (size_t row = 0; row < rows; row++) {
        map->rows.order[row] = row;
        for (size_t genome = 0; genome < genomes; genome++) {
            float value = by_genome[genome * rows + row] = row_cells(plot, row)[genome];
            map->most = fmaxf(map->most, value);
            map->is_presence &= value == 0 || value == 1;
        }
    }
    bool ordered = order_by_similarity(by_genome, genomes, rows, map->columns.order);
    free(by_genome);
    return ordered && (name_step(&map->rows) == 1 ||
                       order_by_similarity(row_cells(plot, 0), rows, genomes, map->rows.order));
}

static double band_mean(const heat_map *map, size_t down, size_t across) {
    double sum = 0, count = 0;
    for (size_t row = band_start(&map->rows, down); row < band_start(&map->rows, down + 1); row++) {
        const float *cells = row_cells(map->page->plot, map->rows.order[row]);
        for (size_t i = band_start(&map->columns, across); i < band_start(&map->columns, across + 1);
             i++, count++)
            sum += cells[map->columns.order[i]];
    }
    return sum / count;
}

/* Only 0 is grey, and only the greatest value has the darkest blue. */
static uint8_t shade_of(const heat_map *map, double value) {
    return value > 0 ? (uint8_t)(1 + fmin(value / map->most, 1) * (SHADES - 1)) : 0;
}

static const char *colour_of(unsigned shade) {
    static const char *const COLOURS[SHADES + 1] = {"#f1f1ee", "#cfe1f3", "#bad4ed", "#a3c5e6",
                                                    "#8bb5de", "#73a5d6", "#5b94cc", "#4583c1",
                                                    "#3271b3", "#245e9e", "#123a6b"};
    return COLOURS[shade];
}

/* A path for each shade, in which each run of cells is one thick line. */
static void draw_cells(const heat_map *map) {
    buffer *svg = &map->page->svg;
    const dimension *rows = &map->rows, *columns = &map->columns;
    svg_markup(svg, "<g class=\"cells\" shape-rendering=\"crispEdges\" stroke-width=\"%ld\" fill=\"%s\">\n",
               svg_units(rows->band_size), colour_of(0));
    svg_rectangle(svg, columns->origin, rows->origin, extent_of(columns), extent_of(rows), "");
    for (unsigned shade = 1; shade <= SHADES; shade++) {
        svg_markup(svg, "<path stroke=\"%s\" d=\"", colour_of(shade));
        for (size_t down = 0; down < rows->bands; down++) {
            const uint8_t *shades = map->shades + down * columns->bands;
            for (size_t begin = 0, end; begin < columns->bands; begin = end) {
                for (end = begin + 1; end < columns->bands && shades[end] == shades[begin];)
                    end++;
                if (shades[begin] == shade)
                    svg_markup(svg, "M%ld %ldH%ld", svg_units(band_pixel(columns, (double)begin)),
                               svg_units(band_pixel(rows, (double)down + 0.5)),
                               svg_units(band_pixel(columns, (double)end)));
            }
        }
        svg_markup(svg, "\"/>\n");
    }
    svg_markup(svg, "<path stroke=\"#fff\" stroke-width=\"10\" d=\"");
    for (size_t i = 1; rows->band_size >= RULED_SIZE && i < rows->bands; i++)
        svg_markup(svg, "M%ld %ldh%ld", svg_units(columns->origin), svg_units(band_pixel(rows, (double)i)),
                   svg_units(extent_of(columns)));
    for (size_t i = 1; columns->band_size >= RULED_SIZE && i < columns->bands; i++)
        svg_markup(svg, "M%ld %ldv%ld", svg_units(band_pixel(columns, (double)i)), svg_units(rows->origin),
                   svg_units(extent_of(rows)));
    svg_markup(svg, "\"/>\n</g>\n");
}

typedef struct numeral {
    char text[48];
} numeral;

/* To two places, rounded down so that only 1 reads as 1, and with a point in any locale. */
static numeral numeral_of(double value) {
    numeral result = {"<0.01"};
    if (value == floor(value) || value >= 100)
        snprintf(result.text, sizeof result.text, "%.0f", value);
    else if (value >= 0.01F)
        snprintf(result.text, sizeof result.text, "%d.%02d", (int)value,
                 (int)fmin((value - floor(value)) * 100 + 1e-3, 99));
    return result;
}

static void draw_values(const heat_map *map) {
    if (map->is_presence || map->columns.band_size < NUMBERED_WIDTH || name_step(&map->rows) > 1)
        return;
    for (size_t down = 0; down < map->rows.bands; down++)
        for (size_t across = 0; across < map->columns.bands; across++) {
            double value = band_mean(map, down, across);
            if (value > 0)
                svg_text(&map->page->svg, item_middle(&map->columns, across),
                         item_middle(&map->rows, down) + 4,
                         shade_of(map, value) > SHADES / 2 ? "text-anchor=\"middle\" fill=\"#fff\""
                                                           : "text-anchor=\"middle\"",
                         numeral_of(value).text, map->columns.band_size);
        }
}

static void draw_legend(const heat_map *map) {
    buffer *svg = &map->page->svg;
    double x = map->columns.origin, y = figure_heading_height(map->page) - 24;
    bool two =
        map->is_presence && map->rows.bands == map->rows.count && map->columns.bands == map->columns.count;
    numeral most = numeral_of(map->most);
    for (unsigned shade = 0; shade <= SHADES; shade += two ? SHADES : 1) {
        char fill[32];
        snprintf(fill, sizeof fill, "fill=\"%s\"", colour_of(shade));
        svg_rectangle(svg, x, y, SWATCH, SWATCH, fill);
        x += SWATCH;
        if (shade > 0 && shade < SHADES)
            continue;
        const char *meaning = map->is_presence ? (shade ? "present" : "absent") : (shade ? most.text : "0");
        svg_text(svg, x + GAP, y + 11, "", meaning, LONGEST_NAME);
        x += svg_text_width(meaning) + 3 * GAP;
    }
}

/* `room` is the width of the widest genome's name. Names that do not fit side by side stand upright. */
static void draw_names(const heat_map *map, double room) {
    buffer *svg = &map->page->svg;
    const rlcst_plot *plot = map->page->plot;
    const dimension *rows = &map->rows, *columns = &map->columns;
    svg_markup(svg, "<g class=\"rows\" text-anchor=\"end\">\n");
    for (size_t step = name_step(rows), i = step / 2; i < rows->count; i += step)
        svg_text(svg, columns->origin - GAP, item_middle(rows, i) + 4, "", row_name(plot, rows->order[i]),
                 columns->origin - GAP - FIGURE_MARGIN);
    double below = rows->origin + extent_of(rows) + GAP;
    bool level = room + GAP <= item_size(columns);
    svg_markup(svg, "</g>\n<g class=\"genomes\" %s>\n",
               level ? "text-anchor=\"middle\"" : "text-anchor=\"end\" transform=\"rotate(-90)\"");
    for (size_t step = name_step(columns), i = step / 2; i < columns->count; i += step) {
        double x = item_middle(columns, i);
        svg_text(svg, level ? x : -below, level ? below + 10 : x + 4, "",
                 genome_name(plot, columns->order[i]), room);
        if (step > 1)
            svg_rectangle(svg, GAP - below - 4, x - 0.5, 4, 1, "");
    }
    svg_markup(svg, "</g>\n");
}

/* A browser shows the name of the column under the pointer, which makes up for the names that have no room.
 */
static void draw_tips(const heat_map *map) {
    buffer *svg = &map->page->svg;
    const dimension *columns = &map->columns;
    if (name_step(columns) == 1 || columns->bands < columns->count)
        return;
    svg_markup(svg, "<g class=\"tips\" stroke=\"#000\" stroke-opacity=\"0\" stroke-width=\"%ld\">\n",
               svg_units(columns->band_size));
    for (size_t i = 0; i < columns->count; i++) {
        const char *name = genome_name(map->page->plot, columns->order[i]);
        svg_markup(svg, "<path d=\"M%ld %ldv%ld\"><title>", svg_units(item_middle(columns, i)),
                   svg_units(map->rows.origin), svg_units(extent_of(&map->rows)));
        escape_append(svg, ESCAPE_XML, name, strlen(name));
        svg_markup(svg, "</title></path>\n");
    }
    svg_markup(svg, "</g>\n");
}

static void draw_note(const heat_map *map, double height) {
    char note[200];
    size_t step = name_step(&map->columns);
    double needed =
        ceil((map->columns.origin + NAME_PITCH * (double)map->columns.count + FIGURE_MARGIN + LONGEST_NAME) /
             100) *
        100;
    int length = snprintf(note, sizeof note, "rows: %zu; genomes: %zu, similar ones together",
                          map->rows.count, map->columns.count);
    if (step > 1)
        length += snprintf(note + length, sizeof note - (size_t)length, "; 1 in %zu is named", step);
    if (step > 1 && needed <= (double)FIGURE_MOST_WIDTH)
        snprintf(note + length, sizeof note - (size_t)length, ", and all at a width of %.0f", needed);
    figure_note(map->page, height, note);
}

static void lay_out(heat_map *map) {
    const figure *page = map->page;
    dimension *rows = &map->rows, *columns = &map->columns;
    rows->origin = figure_heading_height(page);
    rows->bands = min_u64(rows->count, (uint64_t)(MOST_HEIGHT / LEAST_ROW_HEIGHT));
    rows->band_size = fmin(ROW_HEIGHT, floor(MOST_HEIGHT / (double)max_u64(rows->bands, 1)));
    columns->origin =
        ceil(FIGURE_MARGIN + GAP + fmin(widest_name(page->plot, rows->count, row_name), page->width / 4));
    double width = page->width - columns->origin - FIGURE_MARGIN;
    columns->bands = min_u64(columns->count, (uint64_t)width);
    columns->band_size = fmin(MOST_COLUMN_WIDTH, width / (double)columns->bands);
}

static void draw_all(heat_map *map) {
    for (size_t down = 0; down < map->rows.bands; down++)
        for (size_t across = 0; across < map->columns.bands; across++)
            map->shades[down * map->columns.bands + across] = shade_of(map, band_mean(map, down, across));
    double room = widest_name(map->page->plot, map->columns.count, genome_name);
    double names = room + GAP <= item_size(&map->columns) ? NAME_PITCH : room;
    double height = map->rows.origin + extent_of(&map->rows) + GAP + names + FIGURE_MARGIN + GAP;
    figure_open(map->page, height, map->columns.origin);
    draw_legend(map);
    draw_cells(map);
    draw_values(map);
    draw_names(map, room);
    draw_tips(map);
    draw_note(map, height);
}

bool draw_heat_map(figure *own) {
    heat_map map = {own,
                    {.count = plot_row_count(own->plot)},
                    {.count = own->plot->genome_count},
                    .most = 1,
                    .is_presence = true};
    lay_out(&map);
    map.rows.order = memory_array(map.rows.count, sizeof(size_t));
    map.columns.order = memory_array(map.columns.count, sizeof(size_t));
    map.shades = memory_array(map.rows.bands, map.columns.bands);
    bool ready = map.rows.order && map.columns.order && map.shades && order_both(&map);
    if (ready)
        draw_all(&map);
    free(map.rows.order);
    free(map.columns.order);
    free(map.shades);
    return ready;
}
