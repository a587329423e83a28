/* Exact search for folded patterns, in an index that has a BWT. */
#ifndef CST_SEARCH_SEARCH_H
#define CST_SEARCH_SEARCH_H

#include "cst/index/index.h"

/* The rows of a pattern that is not empty; {0, 0} if it does not occur. */
static inline rlcst_node search_find(const rlcst_index *index, const uint8_t *pattern, size_t length) {
    return index->kind->find ? index->kind->find(index, pattern, length)
                             : prefix_table_find(&index->prefixes, &index->bwt, pattern, length);
}

/* Sets the rows of up to BWT_BATCH queries from their letters. An empty query gets {0, 0}. */
void search_find_batch(const rlcst_index *index, bwt_query *queries, size_t count);

#endif
