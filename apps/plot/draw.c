/* Chooses a plot's view and style, and hands the picture over. */
#include "apps/plot/arrange.h"
#include "apps/plot/figure.h"
#include "apps/plot/view_fill.h"
#include "apps/plot/zoom.h"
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
    if ((unsigned)options->arrangement > RLCST_PLOT_ARRANGE_ALL)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%d is no arrangement of a plot", (int)options->arrangement);
    if (plot->is_matrix &&
        (options->genomes.count || options->region || options->arrangement || options->record_names))
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "a heat map shows all its genomes, and has no records to arrange, name or zoom to");
    if (options->genomes.count == 1)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a plot shows two genomes or more, and one was chosen");
    size_t shown = options->genomes.count ? options->genomes.count : plot->genome_count;
    if (options->style == RLCST_PLOT_DOT && shown > 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a dot plot shows two genomes, and there are %zu", shown);
    return RLCST_OK;
}

static bool draw_in_style(figure *own, rlcst_plot_style style) {
    if (own->plot->is_matrix)
        return draw_heat_map(own);
    return style == RLCST_PLOT_SYNTENY || own->plot->genome_count > 2 ? draw_synteny_plot(own)
                                                                      : draw_dot_plot(own);
}

/* Fills the empty plot `shown` with what the options ask to see. */
static rlcst_status choose_view(rlcst_plot *plot, const rlcst_plot_options *options, rlcst_plot *shown,
                                rlcst_error *error) {
    view own;
    rlcst_status status = view_open(&own, plot, options, error);
    if (status == RLCST_OK && options->region)
        status = zoom_view(&own, options->region, error);
    if (status == RLCST_OK && options->arrangement != RLCST_PLOT_AS_GIVEN)
        status = arrange_view(&own, options->arrangement == RLCST_PLOT_ARRANGE_ALL, error);
    if (status == RLCST_OK)
        status = view_fill(&own, shown, error);
    view_close(&own);
    return status;
}

static rlcst_status draw(rlcst_plot *shown, const rlcst_plot_options *options, rlcst_svg_fn write,
                         void *context, rlcst_error *error) {
    figure own = {.plot = shown,
                  .title = options->title,
                  .width = options->width,
                  .arranged = options->arrangement != RLCST_PLOT_AS_GIVEN,
                  .zoomed = options->region != NULL,
                  .record_names = options->record_names || options->region};
    bool drawn = link_reader_open(&own.links, &shown->links) && draw_in_style(&own, options->style);
    svg_markup(&own.svg, "</svg>\n");
    rlcst_status status = link_reader_close(&own.links, error);
    if (status == RLCST_OK && (!drawn || own.svg.failed))
        status = fail_memory(error);
    if (status == RLCST_OK && write(context, (const char *)own.svg.bytes, own.svg.size))
        status = fail_stopped(error);
    buffer_free(&own.svg);
    free(own.chains.items);
    return status;
}

rlcst_status rlcst_plot_draw(rlcst_plot *plot, const rlcst_plot_options *options, rlcst_svg_fn write,
                             void *context, rlcst_error *error) {
    rlcst_plot_options chosen = RLCST_PLOT_OPTIONS_INIT;
    rlcst_status status = write ? options_adopt(&chosen, options, error) : fail_no_callback(error);
    if (status == RLCST_OK)
        status = check_options(plot, &chosen, error);
    if (status != RLCST_OK)
        return status;
    if (plot->is_matrix)
        return draw(plot, &chosen, write, context, error);
    rlcst_plot *shown = NULL;
    status = plot_require_genomes(plot, 2, error);
    if (status == RLCST_OK)
        status = rlcst_plot_create(&shown, error);
    if (status == RLCST_OK)
        status = choose_view(plot, &chosen, shown, error);
    if (status == RLCST_OK)
        status = draw(shown, &chosen, write, context, error);
    rlcst_plot_free(shown);
    return status;
}
