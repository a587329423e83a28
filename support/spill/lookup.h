/* Reading or changing many scattered items of a list at once. In memory the cache misses overlap. On disk
 * each block is read at most once for a call, so the more items a call has, the less each one costs. */
#ifndef SUPPORT_SPILL_LOOKUP_H
#define SUPPORT_SPILL_LOOKUP_H

#include "support/spill/list.h"

/* Each of these takes fewer than 2^32 numbers, and 8 bytes of working memory for each if it needs the disk.
 */

/* Copies item numbers[i] to place i of `items`. */
RLCST_MUST_CHECK bool spill_gather(const spill_list *list, const uint64_t *numbers, size_t count,
                                   void *items);

/* The items are uint32_t, or uint64_t for spill_raise. Several threads may call one of these at once, for any
 * numbers. */

/* Raises item numbers[i] to values[i] if it is less. */
RLCST_MUST_CHECK bool spill_raise(const spill_list *list, const uint64_t *numbers, const uint64_t *values,
                                  size_t count);

/* Adds values[i] to item numbers[i], stopping at UINT32_MAX. */
RLCST_MUST_CHECK bool spill_add(const spill_list *list, const uint64_t *numbers, const uint64_t *values,
                                size_t count);

#endif
