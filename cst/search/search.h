/* Exact search for folded patterns, in an index that has a BWT. */
#ifndef CST_SEARCH_SEARCH_H
#define CST_SEARCH_SEARCH_H

#include "cst/index/index.h"

/* A longer pattern may be found sooner by comparing it with the text than by backward search. */
enum { SEARCH_LONG_PATTERN = 100 };

/* The rows of a pattern that is not empty; {0, 0} if it does not occur. */
static inline rlcst_node search_find(const rlcst_index *index, const uint8_t *pattern, size_t length) {
    if (!index->kind->find || length <= SEARCH_LONG_PATTERN)
        return prefix_table_find(&index->prefixes, &index->bwt, pattern, length);
    bwt_query query = {.letters = pattern, .length = length};
    index->kind->find(index, &query, 1);
    return query.rows;
}

/* Sets the rows of up to PREFIX_BATCH queries from their letters. An empty query gets {0, 0}. */
void search_find_batch(const rlcst_index *index, bwt_query *queries, size_t count);

#endif
