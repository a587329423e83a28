/* A piece goes where its heaviest anchor lies in the reference, turned so that the anchor is no inversion. */
#include "apps/plot/arrange.h"

#include "apps/plot/scaffold.h"
#include "support/base/memory.h"

#include <math.h>

/* Chance matches are shorter than this, so a piece needs as many matched letters, or half of its own. */
static const double LEAST_WEIGHT = 50;

/* Ranks the reference's pieces by their starts, in the order given. Returns how many there are. */
static size_t rank_reference(view *own) {
    size_t count = 0;
    for (double start = 0; count < own->piece_count && own->pieces[count].row == 0; count++) {
        own->pieces[count].rank = start;
        start += (double)own->pieces[count].range.length;
    }
    return count;
}

static bool place_others(view *own, size_t first, const anchor_list *anchors) {
    double *heaviest = memory_zeroed(own->piece_count + 1, sizeof *heaviest);
    if (!heaviest)
        return false;
    for (size_t i = first; i < own->piece_count; i++) {
        own->pieces[i].rank = INFINITY;
        own->pieces[i].unplaced = true;
    }
    for (size_t i = 0; i < anchors->count; i++) {
        const anchor *found = &anchors->items[i];
        const piece *target = &own->pieces[found->pieces[0]];
        piece *part = &own->pieces[found->pieces[1]];
        if (found->weight <= heaviest[found->pieces[1]] ||
            found->weight < fmin(LEAST_WEIGHT, (double)part->range.length / 2))
            continue;
        heaviest[found->pieces[1]] = found->weight;
        part->rank = target->rank +
                     (target->reversed ? (double)target->range.length - found->middle[0] : found->middle[0]);
        part->reversed = found->inverted != target->reversed;
        part->unplaced = false;
    }
    free(heaviest);
    return true;
}

rlcst_status arrange_view(view *own, bool reference_too, rlcst_error *error) {
    anchor_list anchors = {0};
    size_t count = rank_reference(own);
    rlcst_status status = view_find_anchors(own, &anchors, error);
    if (status == RLCST_OK && reference_too && count > 1 && !scaffold_reference(own, count, &anchors))
        status = fail_memory(error);
    if (status == RLCST_OK && !place_others(own, count, &anchors))
        status = fail_memory(error);
    free(anchors.items);
    return status;
}
