/* Dividing suffixes into buckets of neighbouring rows, each small enough to sort in the cache, and collecting
 * a block of buckets at a time by a scan of the text (Kärkkäinen, 2007). */
#ifndef RLBWT_CONSTRUCT_SORT_BUCKETS_H
#define RLBWT_CONSTRUCT_SORT_BUCKETS_H

#include "rlbwt/construct/sort/offsets.h"
#include "rlbwt/construct/sort/order.h"

/* Position p is in the set if bit p % 64 of words[p / 64 & wrap] is set. */
typedef struct position_set {
    const uint64_t *words;
    uint64_t wrap;
} position_set;

/* Starts zeroed but for the first four fields. */
typedef struct buckets {
    const suffix_order *order;
    position_set members;
    job *work;
    unsigned threads;

    size_t count, largest;
    uint64_t *first_rows;       /* of each bucket, and then the number of members */
    uint64_t *keys, *positions; /* of each bucket's first suffix, but for the first bucket's */
    uint64_t *shares;           /* for each slice of the text, its members in each bucket */
    offsets block;              /* the members of the buckets [first, end), bucket by bucket */
    size_t first, end;
} buckets;

/* Makes buckets of about `size` suffixes. */
RLCST_MUST_CHECK bool buckets_divide(buckets *all, uint64_t size);

/* Moves the block on to the buckets that follow it, as many as have at most `most_rows` rows. That is the
 * same in each call, and at least `largest`. */
RLCST_MUST_CHECK bool buckets_collect(buckets *all, uint64_t most_rows);

void buckets_free(buckets *all);

#endif
