/* Which places of a query to search for in the BWT. Backward search from a run of N would visit every string
 * of the text, so it can be far quicker to locate a seed before the run and compare the rest with the text.
 */
#ifndef CST_SEARCH_SEED_H
#define CST_SEARCH_SEED_H

#include "cst/index/index.h"
#include "cst/search/query.h"

/* Places [begin, end) are searched for, and [end, compared_end) are compared. The others are wild. */
typedef struct query_seed {
    size_t begin, end, compared_end;
} query_seed;

/* The whole query, unless a part of it is expected to be quicker and the index can locate and extract. */
query_seed seed_choose(const rlcst_index *index, const search_query *query);

#endif
