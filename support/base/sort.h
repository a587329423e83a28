/* Comparators for qsort. */
#ifndef SUPPORT_BASE_SORT_H
#define SUPPORT_BASE_SORT_H

#include "support/base/bits.h"

static inline int order_of(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

/* Orders uint64_t values, or structs by the uint64_t that they start with. */
static inline int compare_u64(const void *a, const void *b) {
    return order_of(load_u64(a), load_u64(b));
}

#endif
