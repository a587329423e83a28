/* The routine that fills a plot and sends its SVG as letters. */
#include "../routine.h"

/* The columns of a record are its genome and its length. Those of a match are its length and how many of the
 * places, which are listed match by match, it has. */
enum { RECORD_COLUMNS = 2, MATCH_COLUMNS = 2, PLACE_COLUMNS = 3 };

typedef struct plot_arguments {
    rlcst_plot_options options;
    rlcst_strings genome_labels, record_labels, row_names;
    numbers records, matches, places, values;
    const char *lengths_path, *matches_path;
} plot_arguments;

static const plot_arguments plot_defaults = {.options = RLCST_PLOT_OPTIONS_INIT};
static const field plot_fields[] = {OPTION(plot_arguments, title),
                                    OPTION(plot_arguments, style),
                                    OPTION(plot_arguments, width),
                                    OPTION(plot_arguments, genomes),
                                    OPTION(plot_arguments, region),
                                    OPTION(plot_arguments, arrangement),
                                    OPTION(plot_arguments, record_names),
                                    FIELD(plot_arguments, genome_labels),
                                    FIELD(plot_arguments, record_labels),
                                    FIELD(plot_arguments, row_names),
                                    FIELD(plot_arguments, records),
                                    FIELD(plot_arguments, matches),
                                    FIELD(plot_arguments, places),
                                    FIELD(plot_arguments, values),
                                    FIELD(plot_arguments, lengths_path),
                                    FIELD(plot_arguments, matches_path),
                                    {0}};

static rlcst_status add_matches(rlcst_plot *plot, const plot_arguments *given, rlcst_place *places,
                                rlcst_error *error) {
    const uint64_t *match = given->matches.items, *place = given->places.items;
    for (size_t i = 0; i < given->places.count / PLACE_COLUMNS; i++, place += PLACE_COLUMNS)
        places[i] = (rlcst_place){place[0], place[1], place[2]};
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < given->matches.count / MATCH_COLUMNS;
         i++, match += MATCH_COLUMNS) {
        status = rlcst_plot_add_multi_match(plot, places, match[1], match[0], error);
        places += match[1];
    }
    return status;
}

static rlcst_status fill(rlcst_plot *plot, const plot_arguments *given, rlcst_place *places,
                         rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    size_t genomes = given->genome_labels.count;
    for (size_t i = 0; status == RLCST_OK && i < genomes; i++)
        status = rlcst_plot_add_genome(plot, given->genome_labels.items[i], error);
    const uint64_t *record = given->records.items;
    for (size_t i = 0; status == RLCST_OK && i < given->record_labels.count; i++, record += RECORD_COLUMNS)
        status = rlcst_plot_add_record(plot, record[0], given->record_labels.items[i], record[1], error);
    if (status == RLCST_OK)
        status = add_matches(plot, given, places, error);
    const double *values = given->values.items;
    for (size_t i = 0; status == RLCST_OK && i < given->row_names.count; i++)
        status = rlcst_plot_add_row(plot, given->row_names.items[i], values + i * genomes, genomes, error);
    if (status == RLCST_OK && given->lengths_path)
        status = rlcst_plot_read_lengths(plot, given->lengths_path, error);
    if (status == RLCST_OK && given->matches_path)
        status = rlcst_plot_read_matches(plot, given->matches_path, error);
    return status;
}

static int send_svg(void *out, const char *text, size_t size) {
    return channel_send(out, LANE_LETTERS, text, size);
}

static rlcst_status run_plot(work *own, void *arguments) {
    const plot_arguments *given = arguments;
    rlcst_place *places = calloc(given->places.count / PLACE_COLUMNS + 1, sizeof *places);
    if (!places)
        return work_fail(own, RLCST_ERROR_MEMORY, "out of memory");
    rlcst_plot *plot = NULL;
    rlcst_status status = rlcst_plot_create(&plot, &own->error);
    if (status == RLCST_OK)
        status = fill(plot, given, places, &own->error);
    if (status == RLCST_OK)
        status = rlcst_plot_draw(plot, &given->options, send_svg, &own->out, &own->error);
    rlcst_plot_free(plot);
    free(places);
    return status;
}

const routine plot_routines[] = {ROUTINE(plot, false), {0}};
