/* One walk over the matches, with a hash table from their pieces, strand and band of diagonals to an anchor.
 */
#include "apps/plot/anchors.h"

#include "apps/plot/view_walk.h"
#include "support/base/memory.h"

#include <math.h>

typedef struct gatherer {
    const view *on;
    anchor_list *anchors;
    name_table keys;
} gatherer;

/* A band is as wide as the shorter piece. That is wide enough for insertions, and still parts the two halves
 * of a contig that spans the origin of a circular reference. Bands are centred on the likeliest diagonal. */
static uint64_t band_of(const view *on, const plot_link *link) {
    double across = (double)on->pieces[link->records[0]].range.length;
    double up = (double)on->pieces[link->records[1]].range.length;
    double x = (double)link->ranges[0].offset, y = (double)link->ranges[1].offset;
    if (link->inverted)
        y = up - y - (double)link->ranges[1].length;
    return (uint64_t)llround((x - y) / fmin(across, up));
}

static rlcst_status add_link(void *context, const plot_link *link, rlcst_error *error) {
    gatherer *own = context;
    anchor_list *anchors = own->anchors;
    uint64_t key[] = {link->records[0], link->records[1], link->inverted, band_of(own->on, link)};
    uint64_t number = name_table_add(&own->keys, (const char *)key, sizeof key);
    if (number == RLCST_NONE || !MEMORY_RESERVE(anchors->items, anchors->capacity, number + 1))
        return fail_memory(error);
    if (number == anchors->count)
        anchors->items[anchors->count++] = (anchor){.pieces = {link->records[0], link->records[1]},
                                                    .inverted = link->inverted,
                                                    .from = {INFINITY, INFINITY}};
    anchor *sum = &anchors->items[number];
    double weight = (double)link->ranges[0].length;
    sum->weight += weight;
    for (int side = 0; side < 2; side++) {
        double from = (double)link->ranges[side].offset, to = from + (double)link->ranges[side].length;
        sum->middle[side] += ((from + to) / 2 - sum->middle[side]) * weight / sum->weight;
        sum->from[side] = fmin(sum->from[side], from);
        sum->to[side] = fmax(sum->to[side], to);
    }
    return RLCST_OK;
}

rlcst_status view_find_anchors(const view *on, anchor_list *anchors, rlcst_error *error) {
    gatherer own = {.on = on, .anchors = anchors};
    rlcst_status status = view_walk(on, VIEW_REFERENCE_TO_EACH, add_link, &own, error);
    name_table_free(&own.keys);
    return status;
}
