/* Pieces become records in the order of their ranks, and links are turned with the pieces that they join. */
#include "apps/plot/view_fill.h"

#include "apps/plot/view_walk.h"
#include "support/base/memory.h"
#include "support/base/sort.h"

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
