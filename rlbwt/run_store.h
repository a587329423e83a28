/* Runs with samples in a list that may go to disk. An item is four numbers, each of as many bytes as the
 * text's length needs, and two bytes for the letter:
 *
 *     first_sa | last_sa | lcp | length | letter */
#ifndef RLBWT_RUN_STORE_H
#define RLBWT_RUN_STORE_H

#include "rlbwt/runs.h"
#include "support/spill/stream.h"

/* Maximal runs in row order, so items.count is r. It is released with spill_free on `items`. */
typedef struct run_store {
    spill_list items;
    uint64_t length, segments; /* as in run_totals */
    size_t number_size;
} run_store;

/* The bytes of a number that is at most `largest`. */
static inline size_t number_size_for(uint64_t largest) {
    return (bit_width(largest | 1) + 7) / 8;
}

/* Number `i` of an item. Both touch a whole word, so numbers are stored from the first to the last. */
static ALWAYS_INLINE uint64_t number_get(const void *item, size_t size, size_t i) {
    return load_u64((const uint8_t *)item + i * size) & low_mask(8 * (unsigned)size);
}

static ALWAYS_INLINE void number_put(void *item, size_t size, size_t i, uint64_t value) {
    store_u64((uint8_t *)item + i * size, value);
}

static inline run_store run_store_make(job *work, uint64_t length, uint64_t segments) {
    size_t size = number_size_for(length);
    return (run_store){spill_make(work, 4 * size + sizeof(int16_t)), length, segments, size};
}

/* Decodes an item, such as one from spill_next. A word may be read from any of its bytes. */
static ALWAYS_INLINE run run_store_get(const run_store *runs, const void *item) {
    size_t size = runs->number_size;
    int16_t letter;
    memcpy(&letter, (const uint8_t *)item + 4 * size, sizeof letter);
    return (run){number_get(item, size, 3) & RUN_LENGTH_MASK, letter, number_get(item, size, 0),
                 number_get(item, size, 1), number_get(item, size, 2)};
}

/* The next run of a reader of the items. False at its end, or after a failure. */
static ALWAYS_INLINE bool run_store_next(const run_store *runs, spill_reader *in, run *next) {
    const void *item = spill_next(in);
    if (item)
        *next = run_store_get(runs, item);
    return item;
}

/* Takes rows or runs in order, and joins those that continue a run. */
typedef struct run_writer {
    const run_store *runs;
    spill_writer out;
    run open; /* the last run, which is not in the list yet */
    uint64_t letter_counts[256];
} run_writer;

static inline run_writer run_writer_open(run_store *runs) {
    return (run_writer){.runs = runs, .out = spill_writer_open(&runs->items)};
}

/* Whether a row with that letter belongs to the run above it, which may be empty. */
static inline bool run_continues(const run *above, int letter) {
    return above->length > 0 && above->letter == letter && letter != RLCST_TERMINATOR;
}

void run_writer_add(run_writer *to, run next);

RLCST_MUST_CHECK bool run_writer_close(run_writer *to);

#endif
