/* Sorting a list by an integer key, on all threads, in and out of memory. */
#ifndef SUPPORT_SPILL_SORT_H
#define SUPPORT_SPILL_SORT_H

#include "support/spill/item.h"
#include "support/spill/list.h"

/* A stable sort, in linear time and little more space than the list has. It is fastest if the key is no wider
 * than its values need. After a failure the list can only be freed. */
RLCST_MUST_CHECK bool spill_sort(spill_list *list, item_field key);

#endif
