/* Sorting the suffixes of a packed text on all threads. The suffix array is handed on a bucket at a time and
 * is never held whole, so little more than the text must be in memory. */
#ifndef RLBWT_CONSTRUCT_SORT_SUFFIX_SORT_H
#define RLBWT_CONSTRUCT_SORT_SUFFIX_SORT_H

#include "rlbwt/construct/sort/order.h"
#include "support/base/buffer.h"

/* What tests may vary; 0 leaves the choice to the sort. The order never depends on it. */
typedef struct sort_tuning {
    unsigned period;      /* of the difference cover */
    uint64_t bucket_rows; /* on average */
    uint64_t block_rows;  /* at most, unless one bucket has more */
} sort_tuning;

/* The suffixes of the rows [first_row, first_row + count), which are not none. Their keys mean nothing. */
typedef struct sorted_bucket {
    const suffix *suffixes;
    size_t count;
    uint64_t first_row;
} sorted_bucket;

typedef struct suffix_sink {
    /* Appends what is wanted of a bucket to `results`, on any thread. */
    bool (*digest)(void *context, const sorted_bucket *bucket, buffer *results);
    /* Takes those results, unless they are empty, one at a time and in row order. */
    bool (*deliver)(void *context, span results);
    void *context;
    const char *stage;      /* for reports of progress */
    const uint64_t *wanted; /* a bit for each suffix that is to have a row; NULL for all */
    size_t result_size;     /* about how many bytes `digest` appends for a row */
} suffix_sink;

/* O(n log n) comparisons of at most a period each, and a scan of the text for each block of rows. */
RLCST_MUST_CHECK bool suffix_sort(const packed_text *text, sort_tuning tuning, job *work, suffix_sink sink);

/* The bytes that this needs besides the text. */
uint64_t suffix_sort_least_memory(uint64_t length);

#endif
