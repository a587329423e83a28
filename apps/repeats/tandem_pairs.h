/* The maximal pairs of one sequence whose copies touch or overlap. A sequence has a linear number of them,
 * but may have a quadratic number of other pairs, so they are found in its letters and not sifted from those.
 */
#ifndef APPS_REPEATS_TANDEM_PAIRS_H
#define APPS_REPEATS_TANDEM_PAIRS_H

#include "support/base/error.h"

/* The `length` letters at `start` are also at `start` + `shift`, and `shift` is at most `length`. */
typedef struct tandem_pair {
    uint64_t start, shift, length;
} tandem_pair;

/* What the search allocates for each letter. */
enum { TANDEM_BYTES_PER_LETTER = 2 + sizeof(size_t) };

/* Passes each pair of at least `min_length` letters to `found` once, in no useful order, and ignores case.
 * Takes O(n log n) time. False without memory. */
RLCST_MUST_CHECK bool tandem_pairs_find(const char *letters, size_t length, uint64_t min_length,
                                        void (*found)(void *context, tandem_pair pair), void *context);

#endif
