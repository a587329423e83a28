/* Reading the top-level sequence off the top-level intervals: their points are numbered densely, and the
 * cycle through them is followed in many legs at once, so that the cache misses overlap. */
#include "grammar/parse/parser.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

enum { LEG = 256, WALKERS = 24 };

typedef struct cycle_point {
    uint32_t next, symbol;
} cycle_point;

/* Replaces each interval's start, or its image, with the number of points before it in that order. `extra` is
 * the one point that only the other order has; its number is returned. The first `sorted` intervals are in
 * order. */
static uint64_t rank_points(parser *state, sort_item *items, size_t sorted, bool images, uint64_t extra) {
    top_interval *top = state->top;
    size_t count = state->top_count - sorted;
    for (size_t i = 0; i < count; i++)
        items[i] = (sort_item){images ? top[sorted + i].image : top[sorted + i].start, sorted + i};
    items = sort_items(items, items + count, count);
    uint64_t rank = 0, extra_rank = 0;
    for (size_t i = 0, early = 0; i < count || early < sorted;) {
        if (i + PARSER_LOOKAHEAD < count)
            __builtin_prefetch(&top[items[i + PARSER_LOOKAHEAD].value]);
        bool is_early = early < sorted && (i == count || top[early].start < items[i].key);
        top_interval *ranked = &top[is_early ? early++ : items[i++].value];
        uint64_t *coordinate = images ? &ranked->image : &ranked->start;
        bool after_extra = *coordinate > extra;
        *coordinate = rank + after_extra;
        rank += ranked->length;
        extra_rank = after_extra ? extra_rank : rank;
    }
    return extra_rank;
}

/* A leg runs from a point whose number is that of the origin modulo LEG to the next such point. */
typedef struct leg {
    uint32_t next;   /* the leg that follows */
    uint32_t length; /* later: where it starts in the sequence */
} leg;

typedef struct walker {
    uint32_t leg, point, done;
} walker;

/* Measures every leg; or, given `top`, writes its symbols. */
static void walk_legs(const cycle_point *cycle, uint32_t phase, leg *legs, uint32_t count, uint32_t *top) {
    walker walkers[WALKERS];
    size_t walking = 0;
    for (uint32_t started = 0; started < count || walking > 0;) {
        for (; walking < WALKERS && started < count; started++)
            walkers[walking++] = (walker){started, started * LEG + phase, top ? legs[started].length : 0};
        for (size_t i = 0; i < walking; i++) {
            walker *at = &walkers[i];
            if (top)
                top[at->done] = cycle[at->point].symbol;
            at->done++;
            at->point = cycle[at->point].next;
            __builtin_prefetch(&cycle[at->point]);
            if (at->point % LEG != phase)
                continue;
            if (!top)
                legs[at->leg] = (leg){at->point / LEG, at->done};
            *at = walkers[--walking];
        }
    }
}

static bool read_cycle(const cycle_point *cycle, uint32_t points, uint32_t origin, uint32_t *top) {
    uint32_t phase = origin % LEG, count = (uint32_t)divide_up(points - phase, LEG);
    leg *legs = memory_zeroed(count, sizeof *legs);
    if (!legs)
        return false;
    walk_legs(cycle, phase, legs, count, NULL);
    for (uint32_t i = 0, at = origin / LEG, start = 0; i < count; i++, at = legs[at].next) {
        start += legs[at].length;
        legs[at].length = start - legs[at].length;
    }
    walk_legs(cycle, phase, legs, count, top);
    free(legs);
    return true;
}

void parser_read_top(parser *state, size_t sorted, uint64_t origin, uint64_t last) {
    uint64_t points = 1;
    for (size_t i = 0; i < state->top_count; i++)
        points += state->top[i].length;
    parser_fits(state, points);
    sort_item *items = parser_sort_space(state, max_u64(state->top_count, points / 4));
    if (!items)
        return;
    last = rank_points(state, items, sorted, false, last);
    origin = rank_points(state, items, 0, true, origin);
    cycle_point *cycle = (cycle_point *)items;
    cycle[last] = (cycle_point){(uint32_t)origin, 0};
    for (size_t i = 0; i < state->top_count; i++) {
        top_interval ranked = state->top[i];
        for (uint32_t j = 0; j < ranked.length; j++)
            cycle[ranked.start + j] = (cycle_point){(uint32_t)ranked.image + j, ranked.symbol};
    }
    /* The sequence takes over the intervals' memory, which is already in place. */
    parse *parsed = state->parsed;
    parsed->top = memory_resize(state->top, points, sizeof *parsed->top);
    state->top = parsed->top ? NULL : state->top;
    parsed->top_count = points - 1;
    state->out_of_memory =
        !parsed->top || !read_cycle(cycle, (uint32_t)points, (uint32_t)origin, parsed->top);
}
