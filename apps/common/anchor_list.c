/* A full list is sorted and thinned, and grows only if that leaves it more than half full. */
#include "apps/common/anchor_list.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

enum {
    ANCHOR_BYTES = sizeof(anchor) + 2 * sizeof(void *), /* with what qsort takes for each */
    FEWEST_TO_THIN = 1 << 14,
};

static int compare_anchors(const void *left, const void *right) {
    const anchor *a = left, *b = right;
    return a->start != b->start ? order_of(a->start, b->start) : order_of(b->end, a->end);
}

void anchor_list_sort(anchor_list *list) {
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_anchors);
}

static void thin(anchor_list *list) {
    anchor_list_sort(list);
    uint64_t furthest = 0, second_furthest = 0;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        uint64_t end = list->items[i].end;
        if (end <= second_furthest)
            continue;
        second_furthest = min_u64(furthest, end);
        furthest = max_u64(furthest, end);
        list->items[kept++] = list->items[i];
    }
    list->count = kept;
}

static bool repeats_last_two(const anchor_list *list, const anchor *added) {
    return list->count >= 2 && compare_anchors(added, &list->items[list->count - 1]) == 0 &&
           compare_anchors(added, &list->items[list->count - 2]) == 0;
}

bool anchor_list_add(anchor_list *list, anchor added, job *work) {
    if (repeats_last_two(list, &added))
        return true;
    bool no_room = list->refused > 0;
    if (list->count == list->capacity && !no_room) {
        if (list->count >= FEWEST_TO_THIN)
            thin(list);
        size_t before = list->capacity, growth = max_u64(before / 2, 16);
        if (2 * list->count >= before && job_fits(work, growth * ANCHOR_BYTES)) {
            if (!MEMORY_RESERVE(list->items, list->capacity, before + growth))
                return false;
            work->held += growth * ANCHOR_BYTES;
        } else {
            no_room = 2 * list->count >= before;
        }
    }
    if (no_room)
        list->refused++;
    else
        list->items[list->count++] = added;
    return true;
}

rlcst_status anchor_lists_check(const anchor_list *lists, size_t count, const job *work, rlcst_error *error) {
    uint64_t refused = 0, room = 0;
    for (size_t i = 0; i < count; i++) {
        refused += lists[i].refused;
        room += (lists[i].capacity + lists[i].refused) * 3 / 2 + 16;
    }
    /* Twice the room, because half of a higher limit would go to threads. */
    return refused ? job_refuse_memory(work, 2 * room * ANCHOR_BYTES, "holding the matches", error)
                   : RLCST_OK;
}
