/* Each anchor of the region that is not slight becomes a piece, and pieces that lie close become one. */
#include "apps/plot/zoom.h"

#include "apps/plot/anchors.h"
#include "support/base/memory.h"
#include "support/base/sort.h"
#include "support/sequence/region.h"

#include <inttypes.h>
#include <math.h>

/* An anchor with less than this part of the weight of its row's anchors is taken for a chance match. */
static const double SLIGHT = 0.01;

/* Adds a name by which a region may call a record. `records` holds the first record of each name. */
static bool add_name(name_table *names, buffer *records, const char *name, uint64_t record) {
    size_t count = names->count;
    uint64_t number = name_table_add(names, name, strlen(name));
    if (number == count)
        buffer_put_u64(records, record);
    return number != RLCST_NONE && !records->failed;
}

/* A record goes by its name and by the short one in the picture, and an only record also by its genome's. */
static rlcst_status find_region(const view *own, const char *text, rlcst_region *region, rlcst_error *error) {
    const rlcst_plot *plot = own->plot;
    const plot_genome *reference = &plot->genomes[own->genomes[0]];
    plot_label spare, short_name;
    const char *label = plot_genome_label(plot, own->genomes[0], &spare);
    name_table names = {0};
    buffer records = {0};
    bool listed = reference->record_count != 1 || add_name(&names, &records, label, reference->first_record);
    for (uint64_t i = reference->first_record; listed && i != RLCST_NONE; i = plot->records[i].next) {
        const char *name = plot_name(plot, plot->records[i].name);
        listed = add_name(&names, &records, name, i) &&
                 add_name(&names, &records, plot_short_name(name, &short_name), i);
    }
    /* Records whose names collide are called "genome#name", and here the genome goes without saying. */
    for (uint64_t i = reference->first_record; listed && i != RLCST_NONE; i = plot->records[i].next) {
        const char *mark = strrchr(plot_name(plot, plot->records[i].name), '#');
        listed = !mark || add_name(&names, &records, mark + 1, i);
    }
    rlcst_status status = listed ? region_parse(&names, text, region, error) : fail_memory(error);
    if (status == RLCST_OK)
        region->record = load_u64(records.bytes + 8 * region->record);
    else if (listed && error)
        error_format(error, status, "%s; the region must lie in the first genome shown, '%.200s'",
                     error->message, label);
    name_table_free(&names);
    buffer_free(&records);
    return status;
}

static rlcst_status narrow_reference(view *own, const char *text, rlcst_error *error) {
    rlcst_region region;
    rlcst_status status = find_region(own, text, &region, error);
    if (status != RLCST_OK)
        return status;
    uint64_t length = own->plot->records[region.record].length, end = min_u64(region.end, length);
    if (region.start >= end)
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "the region '%.200s' holds none of its record's %" PRIu64 " letters", text, length);
    size_t dropped = own->plot->genomes[own->genomes[0]].record_count - 1;
    own->piece_count -= dropped;
    memmove(own->pieces, own->pieces + dropped, own->piece_count * sizeof *own->pieces);
    own->pieces[0] = (piece){.record = region.record, .range = {region.start, end - region.start}};
    return RLCST_OK;
}

/* The anchor's stretch goes on to where the region's ends would lie, so that it shows what stands in their
 * place. A short anchor says little about that, and grows by no more than its own length each way. */
static piece piece_around(const view *own, const anchor *found) {
    piece part = own->pieces[found->pieces[1]];
    double flanks[2] = {found->from[0], (double)own->pieces[0].range.length - found->to[0]};
    double most = found->to[1] - found->from[1];
    double from = fmax(found->from[1] - fmin(flanks[found->inverted], most), 0);
    double to = fmin(found->to[1] + fmin(flanks[!found->inverted], most), (double)part.range.length);
    part.range = (plot_range){(uint64_t)from, (uint64_t)(to - from)};
    return part;
}

static int compare_places(const void *left, const void *right) {
    const piece *a = left, *b = right;
    if (a->row != b->row)
        return order_of(a->row, b->row);
    return a->record != b->record ? order_of(a->record, b->record)
                                  : order_of(a->range.offset, b->range.offset);
}

/* A gap of up to the region's length is shown, as it is most likely an insertion. */
static void merge_close_pieces(view *own) {
    piece *pieces = own->pieces, *last = pieces;
    qsort(pieces, own->piece_count, sizeof *pieces, compare_places);
    for (const piece *next = pieces + 1; next < pieces + own->piece_count; next++) {
        plot_range *range = &last->range;
        if (next->record == last->record &&
            next->range.offset <= range->offset + range->length + pieces->range.length)
            range->length = max_u64(range->length, next->range.offset + next->range.length - range->offset);
        else
            *++last = *next;
    }
    own->piece_count = (size_t)(last - pieces) + 1;
}

static bool narrow_others(view *own, const anchor_list *anchors) {
    double *weights = memory_zeroed(own->row_count, sizeof *weights);
    piece *pieces = weights ? memory_array(anchors->count + 1, sizeof *pieces) : NULL;
    if (!pieces) {
        free(weights);
        return false;
    }
    size_t count = 0;
    pieces[count++] = own->pieces[0];
    for (size_t i = 0; i < anchors->count; i++)
        weights[own->pieces[anchors->items[i].pieces[1]].row] += anchors->items[i].weight;
    for (size_t i = 0; i < anchors->count; i++) {
        piece part = piece_around(own, &anchors->items[i]);
        if (anchors->items[i].weight >= SLIGHT * weights[part.row])
            pieces[count++] = part;
    }
    free(weights);
    free(own->pieces);
    own->pieces = pieces;
    own->piece_count = count;
    merge_close_pieces(own);
    return true;
}

rlcst_status zoom_view(view *own, const char *region, rlcst_error *error) {
    anchor_list anchors = {0};
    rlcst_status status = narrow_reference(own, region, error);
    if (status == RLCST_OK)
        status = view_find_anchors(own, &anchors, error);
    if (status == RLCST_OK && !narrow_others(own, &anchors))
        status = fail_memory(error);
    free(anchors.items);
    return status;
}
