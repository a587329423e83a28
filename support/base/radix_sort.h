/* Sorting pairs of words by the first, in linear time. */
#ifndef SUPPORT_BASE_RADIX_SORT_H
#define SUPPORT_BASE_RADIX_SORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct sort_item {
    uint64_t key, value;
} sort_item;

/* A stable radix sort. `scratch` holds `count` items too; the result is whichever array is returned. */
sort_item *sort_items(sort_item *items, sort_item *scratch, size_t count);

#endif
