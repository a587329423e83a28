/* Chooses the rows of a view, and turns a view into the plot that is drawn. */
#include "apps/plot/view.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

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

/* A genome without a name keeps the one that it went by, though its row or its records are now others. */
static rlcst_status add_genomes(const view *own, rlcst_plot *shown, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (uint64_t row = 0; status == RLCST_OK && row < own->row_count; row++) {
        plot_label spare;
        uint64_t genome = own->genomes[row];
        bool nameless = genome == row && !plot_genome_name(own->plot, genome);
        status =
            rlcst_plot_add_genome(shown, nameless ? "" : plot_genome_label(own->plot, genome, &spare), error);
    }
    return status;
}

typedef struct ranked {
    const piece *part;
} ranked;

static int compare_ranks(const void *left, const void *right) {
    const piece *a = ((const ranked *)left)->part, *b = ((const ranked *)right)->part;
    if (a->row != b->row)
        return order_of(a->row, b->row);
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a > b) - (a < b);
}

typedef struct filler {
    rlcst_plot *shown;
    uint32_t *records; /* of each piece */
} filler;

static rlcst_status add_records(const view *own, const filler *into, ranked *order, rlcst_error *error) {
    for (size_t i = 0; i < own->piece_count; i++)
        order[i].part = &own->pieces[i];
    qsort(order, own->piece_count, sizeof *order, compare_ranks);
    for (size_t i = 0; i < own->piece_count; i++) {
        const piece *part = order[i].part;
        const char *name = plot_name(own->plot, own->plot->records[part->record].name);
        rlcst_status status = plot_append_record(into->shown, part->row, name, part->range.length, error);
        if (status != RLCST_OK)
            return status;
        plot_record *record = &into->shown->records[i];
        record->skipped = part->range.offset;
        record->reversed = part->reversed;
        record->unplaced = part->unplaced;
        into->records[part - own->pieces] = (uint32_t)i;
    }
    return RLCST_OK;
}

static rlcst_status add_link(void *context, const plot_link *link, rlcst_error *error) {
    const filler *into = context;
    plot_link moved = *link;
    for (int side = 0; side < 2; side++) {
        moved.records[side] = into->records[link->records[side]];
        const plot_record *record = &into->shown->records[moved.records[side]];
        if (record->reversed) {
            moved.ranges[side].offset =
                record->length - link->ranges[side].offset - link->ranges[side].length;
            moved.inverted = !moved.inverted;
        }
    }
    return plot_append_link(into->shown, moved, error);
}

rlcst_status view_fill(const view *own, rlcst_plot *shown, rlcst_error *error) {
    filler into = {shown, memory_array(own->piece_count + 1, sizeof *into.records)};
    ranked *order = memory_array(own->piece_count + 1, sizeof *order);
    shown->links.sorted = true;
    rlcst_status status = into.records && order ? add_genomes(own, shown, error) : fail_memory(error);
    if (status == RLCST_OK)
        status = add_records(own, &into, order, error);
    if (status == RLCST_OK)
        status = view_walk(own, VIEW_EACH_TO_NEXT, add_link, &into, error);
    plot_lay_out(shown);
    free(order);
    free(into.records);
    return status;
}
