#include "support/spill/tuples.h"

#include "support/spill/sort.h"

/* What a word holds at any bit, with a bit to spare for shifting the word out. */
enum { WIDEST_MEMBER = BITS_MAX_WIDTH - 1 };

tuples tuples_make(job *work, const void *largest, size_t tuple_size) {
    tuples list = {.members = tuple_size / sizeof(uint64_t)};
    assert(list.members <= TUPLE_MAX_MEMBERS);
    unsigned bits = 0;
    for (size_t i = list.members; i-- > 0; bits += list.fields[i].width) {
        uint64_t value = load_u64((const uint8_t *)largest + i * sizeof value);
        assert(value <= low_mask(WIDEST_MEMBER));
        list.fields[i] = (item_field){bits, bit_width(value | 1)};
    }
    list.items = spill_make(work, divide_up(bits, 8));
    return list;
}

typedef struct copying {
    const spill_list *from;
    spill_list *to;
} copying;

static bool copy_batch(void *context, batch *part) {
    const copying *both = context;
    const uint8_t *items = batch_read(part, both->from, part->first, part->count);
    return items && batch_append(part, both->to, items, items + part->count * both->to->item_size);
}

bool tuples_copy(tuples *copy, const tuples *list) {
    *copy = *list;
    copy->items = spill_make(list->items.work, list->items.item_size);
    return tuples_scan(list->items.work, list->items.count, copy_batch,
                       &(copying){&list->items, &copy->items});
}

/* The members are one wide key, which is sorted a word at a time from its lowest bits. */
bool tuples_sort(tuples *list, size_t first, size_t last) {
    unsigned low = list->fields[last].offset, high = list->fields[first].offset + list->fields[first].width;
    for (unsigned width; low < high; low += width) {
        width = (unsigned)divide_up(high - low, divide_up(high - low, BITS_MAX_WIDTH));
        if (!job_reach(list->items.work, 0) || !spill_sort(&list->items, (item_field){low, width}))
            return false;
    }
    return true;
}

bool tuples_scan(job *work, uint64_t count, scan_step step, void *context) {
    scanner scans = scanner_make(work);
    bool ok = !work->stopped && scan_run(&scans, 0, count, SCAN_BATCH, step, context);
    scanner_free(&scans);
    return ok;
}
