/* Reading and writing a list item by item, through a small buffer. BUFFER_SLACK bytes follow every item that
 * these hand out, so that narrow fields can be loaded and stored as whole words. A stream remembers a
 * failure, and closing it tells. A reader also fails soon after its job has stopped. */
#ifndef SUPPORT_SPILL_STREAM_H
#define SUPPORT_SPILL_STREAM_H

#include "support/spill/list.h"

/* Several threads may each have their own on one list. */
typedef struct spill_reader {
    const spill_list *list;
    uint8_t *buffer, *at, *stop;
    uint64_t next, end; /* the items that are not yet in the buffer */
    bool consumes, failed;
} spill_reader;

/* Of the items [first, end). One that `consumes` discards them on its way. */
static inline spill_reader spill_reader_open(const spill_list *list, uint64_t first, uint64_t end,
                                             bool consumes) {
    return (spill_reader){list, NULL, NULL, NULL, first, end, consumes, false};
}

bool spill_reader_refill(spill_reader *in);

/* The next item, which stays valid until the next call; NULL at the end or after a failure. */
static inline const void *spill_peek(spill_reader *in) {
    return LIKELY(in->at != in->stop) || spill_reader_refill(in) ? in->at : NULL;
}

/* The same, and moves past it. */
static inline const void *spill_next(spill_reader *in) {
    const void *item = spill_peek(in);
    if (item)
        in->at += in->list->item_size;
    return item;
}

RLCST_MUST_CHECK bool spill_reader_close(spill_reader *in);

enum { SPILL_MAX_STREAMED_ITEM = 128 };

/* The list gains the items by the time that the writer is closed. */
typedef struct spill_writer {
    spill_list *list;
    uint8_t *buffer, *at, *stop;
    bool failed;
    uint64_t ignored[SPILL_MAX_STREAMED_ITEM / 8 + 8]; /* takes the items after a failure */
} spill_writer;

static inline spill_writer spill_writer_open(spill_list *list) {
    assert(list->item_size <= SPILL_MAX_STREAMED_ITEM);
    return (spill_writer){.list = list};
}

bool spill_writer_flush(spill_writer *out);

/* Room for one more item, never NULL, which the caller fills before the next call. */
static inline void *spill_push(spill_writer *out) {
    if (UNLIKELY(out->at == out->stop) && !spill_writer_flush(out))
        return out->ignored;
    out->at += out->list->item_size;
    return out->at - out->list->item_size;
}

RLCST_MUST_CHECK bool spill_writer_close(spill_writer *out);

/* Closes a writer whose list is no longer wanted. It may be zeroed, or closed already. */
void spill_writer_drop(spill_writer *out);

#endif
