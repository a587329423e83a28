/* Hits over a junction, where the end of a circular record meets its start. */
#ifndef CST_SEARCH_CIRCULAR_H
#define CST_SEARCH_CIRCULAR_H

#include "cst/index/index.h"
#include "cst/search/query.h"

typedef rlcst_status (*junction_hit_fn)(void *context, rlcst_place place, unsigned mismatches);

/* Passes on each hit that crosses a junction once, on each strand that the text holds, until the callback
 * returns something other than RLCST_OK. The index can locate and extract. */
RLCST_MUST_CHECK rlcst_status circular_find(const rlcst_index *index, const search_query *query,
                                            junction_hit_fn found, void *context, rlcst_error *error);

#endif
