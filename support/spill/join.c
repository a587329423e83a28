#include "support/spill/join.h"

static bool read_key(const spill_list *list, item_field key, uint64_t number, uint64_t *value) {
    assert(list->item_size <= JOIN_MAX_ITEM);
    uint8_t item[JOIN_MAX_ITEM + sizeof(uint64_t)] = {0};
    bool ok = spill_read(list, number, 1, item);
    *value = item_get(item, key);
    return ok;
}

bool spill_search(const spill_list *list, item_field key, uint64_t first, uint64_t end, uint64_t wanted,
                  uint64_t *found) {
    while (first < end) {
        uint64_t middle = first + (end - first) / 2, value;
        if (!read_key(list, key, middle, &value))
            return false;
        if (value < wanted)
            first = middle + 1;
        else
            end = middle;
    }
    *found = first;
    return true;
}

/* All but the first four fields change in turn. */
typedef struct join {
    const join_list *lists;
    size_t count;
    join_step step;
    void *context;
    uint64_t low, next[JOIN_MAX_LISTS];
    uint8_t last[JOIN_MAX_LISTS][JOIN_MAX_ITEM]; /* the item before `next` */
} join;

/* Where the first list has given a whole batch. */
static bool find_cut(const join *all, uint64_t *cut) {
    *cut = UINT64_MAX;
    for (size_t i = 0; i < all->count; i++) {
        uint64_t key = UINT64_MAX, number = all->next[i] + SCAN_BATCH;
        if (number < all->lists[i].list->count &&
            !read_key(all->lists[i].list, all->lists[i].key, number, &key))
            return false;
        *cut = min_u64(*cut, key);
    }
    return true;
}

/* Moves a list on to the cut, and copies its last item before that to `before`. */
static bool advance(join *all, size_t i, uint64_t cut, uint8_t *before) {
    const spill_list *list = all->lists[i].list;
    uint64_t first = all->next[i];
    memcpy(before, all->last[i], list->item_size);
    return spill_search(list, all->lists[i].key, first, min_u64(first + SCAN_BATCH, list->count), cut,
                        &all->next[i]) &&
           (all->next[i] == first || spill_read(list, all->next[i] - 1, 1, all->last[i]));
}

static bool join_batch(void *context, batch *part) {
    join *all = context;
    uint8_t *items[JOIN_MAX_LISTS];
    uint64_t first[JOIN_MAX_LISTS], end[JOIN_MAX_LISTS];
    size_t count = all->count;
    for (size_t i = 0; i < count; i++)
        items[i] = batch_array(part, SCAN_BATCH + 1, all->lists[i].list->item_size);
    if (part->failed || !batch_begin_turn(part))
        return false;
    join_range range = {.low = all->low};
    if (!find_cut(all, &range.high))
        return false;
    for (size_t i = 0; i < count; i++) {
        first[i] = all->next[i];
        if (!advance(all, i, range.high, items[i]))
            return false;
        end[i] = all->next[i];
    }
    all->low = range.high;
    batch_end_turn(part);
    for (size_t i = 0; i < count; i++) {
        uint8_t *own = items[i] + all->lists[i].list->item_size;
        if (!spill_take(all->lists[i].list, first[i], end[i] - first[i], own))
            return false;
        range.items[i] = first[i] > 0 ? items[i] : own;
        range.counts[i] = end[i] - first[i] + (first[i] > 0);
    }
    return all->step(all->context, part, &range);
}

bool join_run(scanner *scans, const join_list *lists, size_t count, join_step step, void *context) {
    assert(count <= JOIN_MAX_LISTS);
    uint64_t most_ranges = 1;
    for (size_t i = 0; i < count; i++)
        most_ranges += lists[i].list->count / SCAN_BATCH;
    return scan_run(scans, 0, most_ranges, 1, join_batch, &(join){lists, count, step, context, .low = 0});
}
