/* A zeroed array that is used at scattered places, so that it cannot be a list. It counts against the budget,
 * and the caller sees to it that there is room. */
#ifndef RLBWT_CONSTRUCT_SORT_PAGES_H
#define RLBWT_CONSTRUCT_SORT_PAGES_H

#include "support/spill/budget.h"

/* A zeroed one is empty. */
typedef struct pages {
    void *bytes;
    size_t size;
    job *work;
} pages;

/* Makes the array at least `size` bytes long, which may move it. BUFFER_SLACK bytes follow them. */
RLCST_MUST_CHECK bool pages_reserve(pages *array, job *work, size_t size);

/* The same for an empty array, whose bytes it returns; NULL after a failure. */
static inline void *pages_create(pages *array, job *work, size_t count, size_t item_size) {
    return pages_reserve(array, work, count * item_size) ? array->bytes : NULL;
}

/* Leaves it empty. */
void pages_free(pages *array);

#endif
