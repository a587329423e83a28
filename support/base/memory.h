/* Allocation with checked sizes. Everything that these return is released with free(). */
#ifndef SUPPORT_BASE_MEMORY_H
#define SUPPORT_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* NULL only on failure, even for a count of 0. Large blocks ask for huge pages. */
void *memory_array(size_t count, size_t item_size) __attribute__((malloc));
void *memory_zeroed(size_t count, size_t item_size) __attribute__((malloc));

/* Like realloc: the old block stays valid after a failure. */
void *memory_resize(void *block, size_t count, size_t item_size);

/* Asks for huge pages under the whole pages of a block. */
void memory_advise_huge(void *block, size_t size);

/* For the two macros below. */
bool memory_grow(void *pointer_to_items, size_t *capacity, size_t needed, size_t item_size);
void memory_shrink(void *pointer_to_items, size_t *capacity, size_t needed, size_t item_size);

/* Makes room for `needed` items in the array `items` of `capacity` items, both lvalues, growing it by half at
 * least. False if there is no memory; the array is then unchanged. */
#define MEMORY_RESERVE(items, capacity, needed)                                                              \
    ((needed) <= (capacity) || memory_grow(&(items), &(capacity), needed, sizeof *(items)))

/* Cuts such an array, if it is large, down to `needed` items once it has room for half as many again. */
#define MEMORY_TRIM(items, capacity, needed) memory_shrink(&(items), &(capacity), needed, sizeof *(items))

enum { MEMORY_HUGE_PAGE = 2 << 20 };

/* Zeroed pages straight from the system, which munmap gives back; or NULL. A `huge` mapping is a whole number
 * of huge pages. */
void *memory_map(size_t size, bool huge);

#endif
