/* The points that have settled at the top level: listing them, and numbering them densely for the walk along
 * their cycle. */
#include "grammar/parse/cycle.h"
#include "grammar/parse/parser.h"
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
    uint64_t count; /* of the batches so far */
} numbering;

/* The entries of a point are neighbours, with the latest last. That one is kept, with the point's number in
 * place of its coordinate. A batch discards its first entry only in its turn, as the one before looks at it.
 */
static bool number_points(void *context, batch *part) {
    numbering *all = context;
    const spill_list *settled = &all->state->settled;
    unsigned size = all->state->word_size;
    size_t item_size = settled->item_size, count = 0, origin = SIZE_MAX;
    bool more = part->first + part->count < settled->count;
    const uint8_t *items = batch_read(part, settled, part->first, part->count + more);
    uint8_t *out = batch_array(part, part->count, item_size), *end = out;
    uint32_t *kept = batch_array(part, part->count, sizeof *kept);
    if (part->failed)
        return false;
    spill_discard(settled, part->first + 1, part->count - 1);
    for (size_t i = 0; i < part->count; i++) {
        uint64_t point = word_get(items + i * item_size, SETTLED_POINT, size);
        origin = point == all->origin ? count : origin;
        kept[count] = (uint32_t)i;
        count += (i + 1 == part->count && !more) ||
                 word_get(items + (i + 1) * item_size, SETTLED_POINT, size) != point;
    }
    uint64_t first;
    if (!batch_add(part, &all->count, count, &first))
        return false;
    spill_discard(settled, part->first, 1);
    if (origin < count)
        all->origin_number = first + origin;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *item = items + kept[i] * item_size;
        end = word_put(word_put(end, first + i, size), word_get(item, SETTLED_NEXT, size), size);
        end = word_put(end, word_get(item, SETTLED_SYMBOL, size), size);
    }
    return batch_append(part, &all->to, out, end);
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
    state->settled = all->to;
    return ok;
}

bool parser_read_top(parser *state, uint64_t origin) {
    numbering all = {state, .origin = origin};
    spill_set_rank(&state->settled, SPILL_SCANNED);
    return scan_run(&state->scans, 0, state->junctions.count, SCAN_BATCH, settle_junctions, state) &&
           sort_and_scan(&all, SETTLED_POINT, number_points, SETTLED_WORDS, SPILL_SCANNED) &&
           sort_and_scan(&all, SETTLED_NEXT, drop_next, 2, SPILL_LOOKED_UP) &&
           cycle_read(&state->scans, &state->settled, all.origin_number, &state->parsed->top);
}
