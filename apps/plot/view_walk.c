/* The links of one match are put together again, its places are
 * brought into the order of the rows, and each pair of places is cut to the pieces that it crosses. */
#include "apps/plot/view_walk.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

#include <math.h>

/* One place of a match. */
typedef struct place {
    uint64_t row;
    double start, length; /* in the genome */
    bool reverse;
    const piece *first; /* the first piece that it overlaps */
} place;

typedef struct walker {
    const view *on;
    view_pairs pairs;
    view_link_fn visit;
    void *context;
    place *places; /* of the current match, at most one for each row */
    size_t count;
    bool reverse; /* the strand on which its last link ended */
} walker;

static double start_of(const view *on, const piece *part) {
    return on->plot->records[part->record].start + (double)part->range.offset;
}

static double end_of(const view *on, const piece *part) {
    return start_of(on, part) + (double)part->range.length;
}

/* Whether a piece that does not end before the place is one that it overlaps. */
static bool reaches(const view *on, const place *at, const piece *part) {
    return part < on->pieces + on->piece_count && part->row == at->row &&
           start_of(on, part) < at->start + at->length;
}

/* Keeps one end of a link, unless the view does not show it. */
static void add_place(walker *own, const plot_link *link, int side) {
    const view *on = own->on;
    place at = {.row = on->rows[link->genomes[side]],
                .start = on->plot->records[link->records[side]].start + (double)link->ranges[side].offset,
                .length = fmax((double)link->ranges[side].length, 1),
                .reverse = own->reverse};
    size_t low = 0;
    for (size_t high = on->piece_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const piece *part = &on->pieces[middle];
        if (part->row < at.row || (part->row == at.row && end_of(on, part) <= at.start))
            low = middle + 1;
        else
            high = middle;
    }
    at.first = &on->pieces[low];
    if (reaches(on, &at, at.first))
        own->places[own->count++] = at;
}

/* A part of a match, in fractions of its length. The two sides of an alignment need not be equally long. */
typedef struct share {
    double from, to;
} share;

static share seen_from(const place *at, share part) {
    return at->reverse ? (share){1 - part.to, 1 - part.from} : part;
}

static share share_in(const view *on, const place *at, const piece *part) {
    return seen_from(at, (share){fmax((start_of(on, part) - at->start) / at->length, 0),
                                 fmin((end_of(on, part) - at->start) / at->length, 1)});
}

static plot_range range_in(const view *on, const place *at, const piece *part, share kept) {
    share along = seen_from(at, kept);
    double start = at->start - start_of(on, part), most = (double)part->range.length;
    double from = fmin(fmax(round(start + along.from * at->length), 0), most);
    double to = fmin(fmax(round(start + along.to * at->length), from), most);
    return (plot_range){(uint64_t)from, (uint64_t)(to - from)};
}

static rlcst_status join(const walker *own, const place *upper, const place *lower, rlcst_error *error) {
    const view *on = own->on;
    rlcst_status status = RLCST_OK;
    for (const piece *a = upper->first; reaches(on, upper, a); a++) {
        for (const piece *b = lower->first; status == RLCST_OK && reaches(on, lower, b); b++) {
            share above = share_in(on, upper, a), below = share_in(on, lower, b);
            share both = {fmax(above.from, below.from), fmin(above.to, below.to)};
            plot_link link = {.ranges = {range_in(on, upper, a, both), range_in(on, lower, b, both)},
                              .records = {(uint32_t)(a - on->pieces), (uint32_t)(b - on->pieces)},
                              .inverted = upper->reverse != lower->reverse};
            if (link.ranges[0].length > 0 && link.ranges[1].length > 0)
                status = own->visit(own->context, &link, error);
        }
    }
    return status;
}

static int compare_rows(const void *left, const void *right) {
    return order_of(((const place *)left)->row, ((const place *)right)->row);
}

static rlcst_status finish_match(walker *own, rlcst_error *error) {
    place *places = own->places;
    qsort(places, own->count, sizeof *places, compare_rows);
    rlcst_status status = RLCST_OK;
    for (size_t i = 1; status == RLCST_OK && i < own->count; i++) {
        if (own->pairs == VIEW_EACH_TO_NEXT)
            status = join(own, &places[i - 1], &places[i], error);
        else if (places[0].row == 0)
            status = join(own, &places[0], &places[i], error);
    }
    own->count = 0;
    return status;
}

rlcst_status view_walk(const view *own, view_pairs pairs, view_link_fn visit, void *context,
                       rlcst_error *error) {
    walker walk = {own, pairs, visit, context, memory_array(own->row_count, sizeof(place)), 0, false};
    link_reader links;
    rlcst_status status =
        link_reader_open(&links, &own->plot->links) && walk.places ? RLCST_OK : fail_memory(error);
    for (const plot_link *link; status == RLCST_OK && (link = link_reader_peek(&links));
         link_reader_advance(&links)) {
        if (!link->continues) {
            status = finish_match(&walk, error);
            add_place(&walk, link, 0);
        }
        walk.reverse ^= link->inverted != 0;
        add_place(&walk, link, 1);
    }
    if (status == RLCST_OK)
        status = finish_match(&walk, error);
    free(walk.places);
    rlcst_status closed = link_reader_close(&links, status == RLCST_OK ? error : NULL);
    return status == RLCST_OK ? closed : status;
}
