/* What a scan of a sorted text hands on: its rows in row order, or its letters in text order. */
#ifndef RLBWT_CONSTRUCT_SORT_SCAN_H
#define RLBWT_CONSTRUCT_SORT_SCAN_H

#include "support/base/ordered.h"
#include "support/spill/budget.h"

enum { ROWS_LETTERS = 1, ROWS_SA = 2, ROWS_LCP = 4 };

/* Every chunk but the last has this many rows, a multiple of 4096. */
enum { CHUNK_ROWS = 1 << 13 };

/* The most letters in one call. */
enum { LETTERS_AT_ONCE = 1 << 14 };

/* The rows [first, first + count). Only the columns that were asked for may be read. */
typedef struct row_chunk {
    uint64_t first;
    size_t count;
    const int16_t *letters; /* BWT; a byte or RLCST_TERMINATOR */
    const uint64_t *sa, *lcp;
} row_chunk;

typedef rlcst_status (*row_chunk_fn)(void *context, const row_chunk *rows, rlcst_error *error);

typedef rlcst_status (*letters_fn)(void *context, uint64_t position, const uint8_t *letters, size_t count,
                                   rlcst_error *error);

/* A chunk as the results of the task that makes it. */
typedef struct row_columns {
    uint64_t first, count;
    uint64_t sa[CHUNK_ROWS], lcp[CHUNK_ROWS];
    int16_t letters[CHUNK_ROWS];
} row_columns;

/* The columns of the task's chunk, in a text of `length` rows; NULL if there is no memory. */
static inline row_columns *row_columns_begin(ordered_task *task, uint64_t length) {
    row_columns *columns = (void *)buffer_extend(&task->results, sizeof *columns);
    if (columns) {
        columns->first = task->number * CHUNK_ROWS;
        columns->count = min_u64(length - columns->first, CHUNK_ROWS);
    }
    return columns;
}

static inline row_chunk row_chunk_of(span results) {
    const row_columns *columns = (const void *)results.bytes;
    return (row_chunk){columns->first, columns->count, columns->letters, columns->sa, columns->lcp};
}

/* The chunks that one thread may have waiting for their turn. */
#define SCAN_THREAD_BYTES (ORDERED_SLOTS_A_THREAD * sizeof(row_columns))

static inline unsigned scan_threads(const job *work) {
    return budget_threads(work, SCAN_THREAD_BYTES);
}

/* ordered_run for tasks that each make a chunk, with those counted in the budget. */
static inline rlcst_status scan_chunks(job *work, unsigned threads, ordered_plan plan, rlcst_error *error) {
    if (!budget_take(work, threads * SCAN_THREAD_BYTES))
        return job_status(work, false, error);
    rlcst_status status = ordered_run_on(work, threads, &plan, error);
    budget_return(work, threads * SCAN_THREAD_BYTES);
    return status;
}

#endif
