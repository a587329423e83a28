/* A list of items of one size, which may be larger than memory. It is used like a file: ranges are copied in
 * and out, and the caller never sees whether they are in memory or on disk.
 *
 * Any number of threads may read, write and discard ranges that do not overlap, while one thread extends the
 * list. Every failure is left in the job (job_status), which must outlive the list. */
#ifndef SUPPORT_SPILL_LIST_H
#define SUPPORT_SPILL_LIST_H

#include "support/spill/budget.h"

/* When memory is short, a list takes it from lists of a lower rank. */
typedef enum spill_rank {
    SPILL_IDLE = -1,     /* it is not needed for a long while */
    SPILL_SCANNED = 0,   /* the default */
    SPILL_LOOKED_UP = 1, /* it is read at scattered places */
} spill_rank;

/* It may be moved by assignment. A zeroed one is empty and can be freed. */
typedef struct spill_list {
    job *work;
    size_t item_size;
    uint64_t count;
    spill_rank rank;
    struct spill_chain *chain; /* NULL until there is an item */
} spill_list;

/* Takes no memory yet. */
static inline spill_list spill_make(job *work, size_t item_size) {
    return (spill_list){work, item_size, 0, SPILL_SCANNED, NULL};
}

/* Leaves it empty and ready for use. */
void spill_free(spill_list *list);

/* Adds items whose content is undefined until they are written. */
RLCST_MUST_CHECK bool spill_extend(spill_list *list, uint64_t count);
RLCST_MUST_CHECK bool spill_append(spill_list *list, const void *items, size_t count);
RLCST_MUST_CHECK bool spill_append_zeros(spill_list *list, uint64_t count);

/* Appends for one task of a run, after what all earlier tasks append (see job_wait_turn). Only the claim of
 * the place is made in turn, and not the copy. */
RLCST_MUST_CHECK bool spill_append_in_turn(spill_list *list, size_t *turn, size_t task, const void *items,
                                           size_t count);

RLCST_MUST_CHECK bool spill_write(const spill_list *list, uint64_t first, size_t count, const void *items);

/* A call costs a lock, and a system call if the items are on disk. For many single items see lookup.h. */
RLCST_MUST_CHECK bool spill_read(const spill_list *list, uint64_t first, size_t count, void *items);

/* Gives up items for good, each at most once. Their neighbours keep their numbers. */
void spill_discard(const spill_list *list, uint64_t first, uint64_t count);

/* Reads and discards. */
RLCST_MUST_CHECK bool spill_take(const spill_list *list, uint64_t first, size_t count, void *items);

/* Whether no part of the list is on disk just now. */
bool spill_is_in_memory(const spill_list *list);

/* SPILL_LOOKED_UP also brings as much of the list into memory as fits; no other rank can fail. */
bool spill_set_rank(spill_list *list, spill_rank rank);

#endif
