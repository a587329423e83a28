/* Chooses a plot's style and hands the picture over. */
#include "apps/plot/figure.h"
#include "support/base/options.h"

#include <stdlib.h>

static rlcst_status check_options(const rlcst_plot *plot, const rlcst_plot_options *options,
                                  rlcst_error *error) {
    if (options->width < FIGURE_LEAST_WIDTH || options->width > FIGURE_MOST_WIDTH)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a plot is from %d to %d pixels wide", FIGURE_LEAST_WIDTH,
                    FIGURE_MOST_WIDTH);
    if ((unsigned)options->style > RLCST_PLOT_SYNTENY)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%d is no style of plot", (int)options->style);
    if (plot->is_matrix && (options->style != RLCST_PLOT_AUTO || plot->record_count > 0))
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "a matrix is drawn as a heat map, in no other style and without records");
    if (plot->is_matrix && (plot->genome_count == 0 ||
                            plot->cells.size != plot_row_count(plot) * plot->genome_count * sizeof(float)))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the genomes of a heat map must be added before its rows");
    if (options->style == RLCST_PLOT_DOT && plot->genome_count > 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a dot plot shows two genomes, and there are %zu",
                    plot->genome_count);
    return RLCST_OK;
}

static bool draw_in_style(figure *own, rlcst_plot_style style) {
    if (own->plot->is_matrix)
        return draw_heat_map(own);
    return style == RLCST_PLOT_SYNTENY || own->plot->genome_count > 2 ? draw_synteny_plot(own)
                                                                      : draw_dot_plot(own);
}

rlcst_status rlcst_plot_draw(rlcst_plot *plot, const rlcst_plot_options *options, rlcst_svg_fn write,
                             void *context, rlcst_error *error) {
    rlcst_plot_options chosen = RLCST_PLOT_OPTIONS_INIT;
    rlcst_status status = write ? options_adopt(&chosen, options, error) : fail_no_callback(error);
    if (status == RLCST_OK)
        status = check_options(plot, &chosen, error);
    if (status == RLCST_OK && !plot->is_matrix)
        status = plot_require_genomes(plot, 2, error);
    if (status != RLCST_OK)
        return status;
    plot_lay_out(plot);
    figure own = {.plot = plot, .title = chosen.title, .width = chosen.width};
    bool drawn = link_reader_open(&own.links, &plot->links) && draw_in_style(&own, chosen.style);
    svg_markup(&own.svg, "</svg>\n");
    status = link_reader_close(&own.links, error);
    if (status == RLCST_OK && (!drawn || own.svg.failed))
        status = fail_memory(error);
    if (status == RLCST_OK && write(context, (const char *)own.svg.bytes, own.svg.size))
        status = fail_stopped(error);
    buffer_free(&own.svg);
    free(own.chains.items);
    return status;
}
