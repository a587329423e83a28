/* Chooses the rows of a view. */
#include "apps/plot/view.h"

#include "support/base/memory.h"

static rlcst_status find_genome(const view *own, const char *name, uint64_t *genome, rlcst_error *error) {
    plot_label spare;
    bool taken = false;
    for (*genome = 0; name && *genome < own->plot->genome_count; ++*genome) {
        if (strcmp(name, plot_genome_label(own->plot, *genome, &spare)) != 0)
            continue;
        if (own->rows[*genome] == RLCST_NONE)
            return RLCST_OK;
        taken = true;
    }
    if (taken)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the genome '%.200s' is chosen twice", name);
    return FAIL(error, RLCST_ERROR_ARGUMENT, "there is no genome '%.200s'; the first is called '%.200s'",
                name ? name : "", plot_genome_label(own->plot, 0, &spare));
}

rlcst_status view_open(view *own, rlcst_plot *plot, const rlcst_plot_options *options, rlcst_error *error) {
    const rlcst_strings *names = &options->genomes;
    *own = (view){.plot = plot, .row_count = names->count ? names->count : plot->genome_count};
    own->genomes = memory_array(own->row_count, sizeof *own->genomes);
    own->rows = memory_array(plot->genome_count, sizeof *own->rows);
    own->pieces = memory_array(plot->record_count + 1, sizeof *own->pieces);
    if (!own->genomes || !own->rows || !own->pieces)
        return fail_memory(error);
    memset(own->rows, 0xff, plot->genome_count * sizeof *own->rows);
    plot_lay_out(plot);
    for (uint64_t row = 0; row < own->row_count; row++) {
        uint64_t genome = row;
        rlcst_status status = names->count ? find_genome(own, names->items[row], &genome, error) : RLCST_OK;
        if (status != RLCST_OK)
            return status;
        own->genomes[row] = genome;
        own->rows[genome] = row;
        for (uint64_t i = plot->genomes[genome].first_record; i != RLCST_NONE; i = plot->records[i].next)
            own->pieces[own->piece_count++] =
                (piece){.row = row, .record = i, .range = {0, plot->records[i].length}};
    }
    return RLCST_OK;
}

void view_close(view *own) {
    free(own->genomes);
    free(own->rows);
    free(own->pieces);
}
