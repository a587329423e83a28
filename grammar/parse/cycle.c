/* Following a cycle is a chain of scattered reads. So it is cut into short legs, and many are walked at once:
 * first to measure them, which tells where each lies in the sequence, and then to write their symbols. The
 * walks go backwards from the origin. */
#include "grammar/parse/cycle.h"

#include "support/spill/join.h"
#include "support/spill/stream.h"

/* One point in each group of so many starts a leg. */
enum { LEG_BITS = 5, LEG = 1 << LEG_BITS };

enum { SCRATCH_BYTES = 48 }; /* for each leg that is being walked */

typedef struct cycle {
    scanner *scans;
    const spill_list *steps;
    spill_list *symbols;
    unsigned size;
    uint64_t origin;
    /* Two words for each leg: the next leg and its own length. Later they are the steps before it and its
     * first point. */
    spill_list legs;
} cycle;

/* It is scattered within its group, so that a cycle with a regular stride cannot avoid all of them. In the
 * last group it may not exist. */
static ALWAYS_INLINE uint64_t leg_start(uint64_t leg, uint64_t origin) {
    return leg * LEG + (((leg - origin / LEG) * 0x9e3779b97f4a7c15U >> (64 - LEG_BITS)) + origin) % LEG;
}

static bool measure_legs(void *context, batch *part) {
    cycle *all = context;
    unsigned size = all->size;
    uint64_t *points = batch_array(part, part->count, sizeof *points), origin = all->origin;
    uint64_t *results = batch_array(part, 2 * part->count, sizeof *results);
    uint32_t *legs = batch_array(part, part->count, sizeof *legs);
    uint8_t *steps = batch_array(part, part->count, 2 * size), *end = steps;
    if (part->failed)
        return false;
    size_t walking = 0;
    for (uint32_t i = 0; i < part->count; i++) {
        results[2 * i] = results[2 * i + 1] = 0;
        legs[walking] = i;
        points[walking] = leg_start(part->first + i, origin);
        walking += points[walking] < all->steps->count;
    }
    for (uint64_t length = 1; walking > 0; length++) {
        if (!spill_gather(all->steps, points, walking, steps))
            return false;
        size_t left = 0;
        for (size_t i = 0; i < walking; i++) {
            uint64_t point = word_get(steps, 2 * i, size), leg = legs[i];
            results[2 * leg] = point / LEG;
            results[2 * leg + 1] = length;
            points[left] = point;
            legs[left] = (uint32_t)leg;
            left += point != leg_start(point / LEG, origin);
        }
        walking = left;
    }
    for (size_t i = 0; i < 2 * part->count; i++)
        end = word_put(end, results[i], size);
    return batch_append(part, &all->legs, steps, end);
}

/* The one part that is a single chain, of a 32nd of the points. */
static bool order_legs(cycle *all) {
    spill_list ordered = spill_make(all->scans->work, all->legs.item_size);
    spill_writer out = spill_writer_open(&ordered);
    bool ok = spill_set_rank(&all->legs, SPILL_LOOKED_UP);
    for (uint64_t done = 0, leg = all->origin / LEG; ok && done < all->steps->count;) {
        uint8_t item[3 * sizeof(uint64_t)] = {0};
        ok = spill_read(&all->legs, leg, 1, item);
        word_put(word_put(spill_push(&out), done, all->size), leg_start(leg, all->origin), all->size);
        leg = word_get(item, 0, all->size);
        done += word_get(item, 1, all->size);
    }
    ok = spill_writer_close(&out) && ok;
    spill_free(&all->legs);
    all->legs = ordered;
    return ok;
}

/* Legs on their way. Each is `places` steps into a window of the walk. */
typedef struct walkers {
    uint64_t *points;
    uint32_t *places;
    uint8_t *steps;
    size_t count;
} walkers;

/* Walks until each leg or the window ends. Only the last leg can outlast it. The window is filled from its
 * end, as the walk goes backwards. Returns how many steps it holds, or 0 after a failure. */
static size_t fill_window(const cycle *all, walkers *legs, uint8_t *window, size_t room, bool *unfinished) {
    unsigned size = all->size;
    uint64_t origin = all->origin, resume = 0;
    size_t filled = 0;
    *unfinished = false;
    while (legs->count > 0) {
        if (!spill_gather(all->steps, legs->points, legs->count, legs->steps))
            return 0;
        size_t left = 0;
        for (size_t i = 0; i < legs->count; i++) {
            uint64_t point = word_get(legs->steps, 2 * i, size);
            uint32_t place = legs->places[i] + 1;
            item_copy(window + (room - place) * size, legs->steps + (2 * i + 1) * size, size);
            filled = max_u64(filled, place);
            bool goes_on = point != leg_start(point / LEG, origin);
            if (UNLIKELY(place == room) && goes_on) {
                *unfinished = true;
                resume = point;
                continue;
            }
            legs->points[left] = point;
            legs->places[left] = place;
            left += goes_on;
        }
        legs->count = left;
    }
    legs->points[0] = resume;
    legs->places[0] = 0;
    legs->count = *unfinished;
    return filled;
}

/* Writes the legs that start in a range of LEG times the batch's steps. */
static bool write_legs(void *context, batch *part) {
    const cycle *all = context;
    unsigned size = all->size;
    uint64_t first, end, total = all->steps->count;
    item_field key = word_field(0, size, total);
    if (!spill_search(&all->legs, key, 0, all->legs.count, part->first * LEG, &first) ||
        !spill_search(&all->legs, key, first, all->legs.count, (part->first + part->count) * LEG, &end))
        return false;
    size_t count = end - first, room = (part->count + 8) * LEG;
    const uint8_t *items = batch_read(part, &all->legs, first, count);
    walkers legs = {batch_array(part, count, sizeof(uint64_t)), batch_array(part, count, sizeof(uint32_t)),
                    batch_array(part, count, 2 * size), count};
    uint8_t *window = batch_array(part, room, size);
    if (part->failed || count == 0)
        return !part->failed;
    uint64_t done = word_get(items, 0, size);
    for (size_t i = 0; i < count; i++) {
        legs.points[i] = word_get(items, 2 * i + 1, size);
        legs.places[i] = (uint32_t)(word_get(items, 2 * i, size) - done);
    }
    for (bool unfinished = true; unfinished;) {
        size_t filled = fill_window(all, &legs, window, room, &unfinished);
        if (filled == 0 || !spill_write(all->symbols, total - done - filled, filled - (done == 0),
                                        window + (room - filled) * size))
            return false;
        done += filled;
    }
    return true;
}

bool cycle_read(scanner *scans, const spill_list *steps, uint64_t origin, spill_list *symbols) {
    cycle all = {scans,   steps,
                 symbols, (unsigned)symbols->item_size,
                 origin,  spill_make(scans->work, steps->item_size)};
    uint64_t groups = divide_up(steps->count, LEG);
    bool ok =
        scan_with_lookups(scans, 0, groups, spill_is_in_memory(steps), SCRATCH_BYTES, measure_legs, &all) &&
        order_legs(&all) && spill_extend(symbols, steps->count - 1) &&
        scan_with_lookups(scans, 0, groups, spill_is_in_memory(steps), SCRATCH_BYTES + LEG * all.size,
                          write_legs, &all);
    spill_free(&all.legs);
    return ok;
}
