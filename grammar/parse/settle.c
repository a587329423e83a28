/* The points that have settled at the top level: listing them, and numbering them densely for the walk along
 * their cycle. */
#include "grammar/parse/cycle.h"
#include "grammar/parse/parser.h"
#include "support/spill/join.h"
#include "support/spill/sort.h"

bool parser_settle(parser *state, batch *part, const interval *intervals, size_t count) {
    unsigned size = state->word_size;
    uint8_t *items = batch_array(part, SCAN_BATCH, SETTLED_WORDS * size), *end = items;
    uint64_t points = 0;
    for (size_t i = 0; i < count; i++)
        points += intervals[i].length;
    if (!items || !batch_begin_turn(part))
        return false;
    uint64_t place = state->settled.count;
    bool ok = spill_extend(&state->settled, points);
    batch_end_turn(part);
    size_t filled = 0;
    for (size_t i = 0; ok && i < count; i++) {
        interval at = intervals[i];
        for (uint64_t j = 0; ok && j < at.length; j++) {
            end = word_put(word_put(word_put(end, at.start + j, size), at.image + j, size), at.symbol, size);
            if (++filled < SCAN_BATCH)
                continue;
            ok = spill_write(&state->settled, place, filled, items);
            place += filled;
            filled = 0;
            end = items;
        }
    }
    return ok && spill_write(&state->settled, place, filled, items);
}

/* Regrown intervals are cut to this length, so that those which hold a point start just before it. */
enum { LONGEST_REGROWN = 64 };

bool parser_regrow(parser *state, batch *part, const interval *intervals, size_t count) {
    size_t pieces = 0;
    for (size_t i = 0; i < count; i++)
        pieces += divide_up(intervals[i].length, LONGEST_REGROWN);
    uint8_t *items = batch_array(part, pieces, state->regrown.item_size), *end = items;
    for (size_t i = 0; items && i < count; i++) {
        interval at = intervals[i];
        for (uint64_t done = 0; done < at.length; done += LONGEST_REGROWN)
            end = interval_put(end,
                               (interval){at.start + done, at.image + done,
                                          min_u64(at.length - done, LONGEST_REGROWN), at.symbol},
                               state->word_size);
    }
    return items && batch_append(part, &state->regrown, items, end);
}

static bool settle_junctions(void *context, batch *part) {
    parser *state = context;
    const uint8_t *items = batch_take(part, &state->junctions);
    interval *intervals = batch_array(part, part->count, sizeof *intervals);
    for (size_t i = 0; intervals && i < part->count; i++) {
        junction at = junction_get(items + i * state->junctions.item_size, state->word_size);
        intervals[i] = (interval){at.start, at.to, at.length, at.right};
    }
    return intervals && parser_settle(state, part, intervals, part->count);
}

typedef struct numbering {
    parser *state;
    spill_list to;
    uint64_t origin, origin_number;
} numbering;

/* Gives a batch of points, in order, the latest symbol of each. Later rules have higher numbers. */
static bool apply_regrown(const parser *state, batch *part, interval *points) {
    unsigned size = state->word_size;
    item_field key = word_field(INTERVAL_START, size, state->points - 1);
    uint64_t low = points[0].start, first, end;
    if (!spill_search(&state->regrown, key, 0, state->regrown.count, low - min_u64(low, LONGEST_REGROWN),
                      &first) ||
        !spill_search(&state->regrown, key, first, state->regrown.count, points[part->count - 1].start + 1,
                      &end))
        return false;
    const uint8_t *items = batch_read(part, &state->regrown, first, end - first);
    for (size_t i = 0, place = 0; items && i < end - first; i++) {
        interval at = interval_get(items + i * state->regrown.item_size, size);
        while (points[place].start < at.start)
            place++;
        for (interval *point = points + place;
             point < points + part->count && point->start < at.start + at.length; point++) {
            point->image = at.symbol > point->symbol ? at.image + (point->start - at.start) : point->image;
            point->symbol = max_u64(at.symbol, point->symbol);
        }
    }
    return items;
}

/* In their own order, the points get their numbers in place of their coordinates. */
static bool number_points(void *context, batch *part) {
    numbering *all = context;
    unsigned size = all->state->word_size;
    uint8_t *items = batch_take(part, &all->state->settled), *end = items;
    interval *points = batch_array(part, part->count, sizeof *points);
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        const uint8_t *item = items + i * SETTLED_WORDS * size;
        points[i] = (interval){word_get(item, SETTLED_POINT, size), word_get(item, SETTLED_NEXT, size), 1,
                               word_get(item, SETTLED_SYMBOL, size)};
    }
    if (!apply_regrown(all->state, part, points))
        return false;
    for (size_t i = 0; i < part->count; i++) {
        end = word_put(word_put(word_put(end, part->first + i, size), points[i].image, size),
                       points[i].symbol, size);
        if (points[i].start == all->origin)
            all->origin_number = part->first + i;
    }
    return batch_append(part, &all->to, items, end);
}

/* In the order of the next points, an entry's place is its next point's number, so that word can go. */
static bool drop_next(void *context, batch *part) {
    numbering *all = context;
    unsigned size = all->state->word_size;
    const uint8_t *items = batch_take(part, &all->state->settled);
    uint8_t *out = batch_array(part, part->count, 2 * size), *end = out;
    for (size_t i = 0; out && i < part->count; i++) {
        end = word_put(end, word_get(items, SETTLED_WORDS * i + SETTLED_POINT, size), size);
        end = word_put(end, word_get(items, SETTLED_WORDS * i + SETTLED_SYMBOL, size), size);
    }
    return out && batch_append(part, &all->to, out, end);
}

/* Sorts the settled points by one word, and replaces them with what a step makes of them. */
static bool sort_and_scan(numbering *all, unsigned key, scan_step step, unsigned words, spill_rank rank) {
    parser *state = all->state;
    all->to = spill_make(state->scans.work, words * state->word_size);
    all->to.rank = rank;
    bool ok = spill_sort(&state->settled, word_field(key, state->word_size, state->points - 1)) &&
              scan_run(&state->scans, 0, state->settled.count, SCAN_BATCH, step, all);
    spill_free(&state->settled);
    spill_free(&state->regrown);
    state->settled = all->to;
    return ok;
}

bool parser_read_top(parser *state, uint64_t origin) {
    numbering all = {state, .origin = origin};
    spill_set_rank(&state->settled, SPILL_SCANNED);
    return scan_run(&state->scans, 0, state->junctions.count, SCAN_BATCH, settle_junctions, state) &&
           spill_sort(&state->regrown, word_field(INTERVAL_START, state->word_size, state->points - 1)) &&
           sort_and_scan(&all, SETTLED_POINT, number_points, SETTLED_WORDS, SPILL_SCANNED) &&
           sort_and_scan(&all, SETTLED_NEXT, drop_next, 2, SPILL_LOOKED_UP) &&
           cycle_read(&state->scans, &state->settled, all.origin_number, &state->parsed->top);
}
