/* A list of tuples. A tuple is a struct of uint64_t members, and the list packs each member into the bits
 * that its largest value needs.
 *
 * Every failure stops the job, and readers then end early. So a pass checks only once, with tuples_ok. */
#ifndef SUPPORT_SPILL_TUPLES_H
#define SUPPORT_SPILL_TUPLES_H

#include "support/spill/scan.h"
#include "support/spill/stream.h"

#include <stddef.h>

enum { TUPLE_MAX_MEMBERS = 8 };

/* It is released with spill_free on `items`. */
typedef struct tuples {
    spill_list items;
    size_t members;
    item_field fields[TUPLE_MAX_MEMBERS]; /* the first member has the highest bits */
} tuples;

tuples tuples_make(job *work, const void *largest, size_t tuple_size);

/* An empty list of `type`. The other arguments initialise a tuple with the largest value of each member. */
#define TUPLES_MAKE(work, type, ...) tuples_make(work, &(type){__VA_ARGS__}, sizeof(type))

#define TUPLE_MEMBER(type, member) (offsetof(type, member) / sizeof(uint64_t))

static inline bool tuples_ok(const tuples *list) {
    return !list->items.work->stopped;
}

/* The largest value that fits a member. */
#define TUPLES_LARGEST(list, type, member) low_mask((list)->fields[TUPLE_MEMBER(type, member)].width)

/* Makes `copy`, which has to be freed even after a failure. */
RLCST_MUST_CHECK bool tuples_copy(tuples *copy, const tuples *list);

RLCST_MUST_CHECK bool tuples_sort(tuples *list, size_t first, size_t last);

/* A stable sort by the members from `first` to `last`, in that order. False if the job has stopped. */
#define TUPLES_SORT(list, type, first, last)                                                                 \
    tuples_sort(list, TUPLE_MEMBER(type, first), TUPLE_MEMBER(type, last))

static ALWAYS_INLINE void tuple_unpack(const tuples *list, const void *item, void *tuple, size_t tuple_size) {
    assert(tuple_size == list->members * sizeof(uint64_t));
    for (size_t i = 0; i < tuple_size / sizeof(uint64_t); i++)
        store_u64((uint8_t *)tuple + i * sizeof(uint64_t), item_get(item, list->fields[i]));
}

/* Overwrites the word after the item, and returns the place of the next item. */
static ALWAYS_INLINE uint8_t *tuple_pack(const tuples *list, uint8_t *item, const void *tuple,
                                         size_t tuple_size) {
    assert(tuple_size == list->members * sizeof(uint64_t));
    uint64_t pending = 0;
    for (size_t i = tuple_size / sizeof(uint64_t); i-- > 0;) {
        item_field field = list->fields[i];
        uint64_t value = load_u64((const uint8_t *)tuple + i * sizeof(uint64_t));
        assert(value <= low_mask(field.width));
        pending |= value << field.offset % 8;
        store_u64(item + field.offset / 8, pending);
        pending >>= (field.offset % 8 + field.width) & ~7U;
    }
    return item + list->items.item_size;
}

/* ---- In a batch of a scan ---- */

#define TUPLE_GET(list, bytes, i, tuple)                                                                     \
    tuple_unpack(list, (bytes) + (i) * (list)->items.item_size, tuple, sizeof *(tuple))

#define TUPLE_PUT(list, at, type, ...) tuple_pack(list, at, &(type){__VA_ARGS__}, sizeof(type))

/* Runs a step on [0, count) in batches of SCAN_BATCH, with a scanner of its own. */
RLCST_MUST_CHECK bool tuples_scan(job *work, uint64_t count, scan_step step, void *context);

/* ---- Streams ---- */

typedef struct tuple_reader {
    const tuples *list;
    spill_reader items;
} tuple_reader;

static inline tuple_reader tuples_read_range(const tuples *list, uint64_t first, uint64_t end) {
    return (tuple_reader){list, spill_reader_open(&list->items, first, end, false)};
}

static inline tuple_reader tuples_read(const tuples *list) {
    return tuples_read_range(list, 0, list->items.count);
}

/* Discards the tuples on its way. */
static inline tuple_reader tuples_take(const tuples *list) {
    return (tuple_reader){list, spill_reader_open(&list->items, 0, list->items.count, true)};
}

static ALWAYS_INLINE bool tuple_from(const tuples *list, const void *item, void *tuple, size_t tuple_size) {
    if (item)
        tuple_unpack(list, item, tuple, tuple_size);
    return item;
}

/* As spill_peek and spill_next. At the end both are false, and leave the tuple as it is. */
#define TUPLE_PEEK(in, tuple) tuple_from((in)->list, spill_peek(&(in)->items), tuple, sizeof *(tuple))
#define TUPLE_NEXT(in, tuple) tuple_from((in)->list, spill_next(&(in)->items), tuple, sizeof *(tuple))

static inline void tuple_reader_close(tuple_reader *in) {
    (void)!spill_reader_close(&in->items);
}

typedef struct tuple_writer {
    const tuples *list;
    spill_writer items;
} tuple_writer;

static inline tuple_writer tuples_write(tuples *list) {
    return (tuple_writer){list, spill_writer_open(&list->items)};
}

#define TUPLE_PUSH(out, type, ...) TUPLE_PUT((out)->list, spill_push(&(out)->items), type, __VA_ARGS__)

static inline void tuple_writer_close(tuple_writer *out) {
    (void)!spill_writer_close(&out->items);
}

#endif
