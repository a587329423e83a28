/* Merging a few sorted lists on all threads: their keys are cut into ranges, in each of which every list has
 * at most one batch of items. The cuts are keys of items, and depend on the lists alone. */
#ifndef SUPPORT_SPILL_JOIN_H
#define SUPPORT_SPILL_JOIN_H

#include "support/spill/scan.h"

enum { JOIN_MAX_LISTS = 3, JOIN_MAX_ITEM = 64 };

/* Its keys rise strictly. */
typedef struct join_list {
    const spill_list *list;
    item_field key;
} join_list;

/* The keys [low, high). Each list gives its items with such keys, after the last one with a smaller key if it
 * has one, since an item may stand for a range. The last `high` is UINT64_MAX, and a range may be empty. */
typedef struct join_range {
    uint64_t low, high;
    const uint8_t *items[JOIN_MAX_LISTS];
    size_t counts[JOIN_MAX_LISTS];
} join_range;

/* One turn of the batch is already taken. */
typedef bool (*join_step)(void *context, batch *part, const join_range *range);

/* Discards the items on its way. */
RLCST_MUST_CHECK bool join_run(scanner *scans, const join_list *lists, size_t count, join_step step,
                               void *context);

/* The first item in [first, end) whose key is at least `wanted`, or `end`. */
RLCST_MUST_CHECK bool spill_search(const spill_list *list, item_field key, uint64_t first, uint64_t end,
                                   uint64_t wanted, uint64_t *found);

#endif
