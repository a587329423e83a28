/* The strings of the text that match a query, found by branching in the BWT. */
#ifndef CST_SEARCH_MISMATCHES_H
#define CST_SEARCH_MISMATCHES_H

#include "cst/index/index.h"
#include "cst/search/query.h"

/* A string that occurs, as long as the query, with its rows. Its letters are valid during the call. */
typedef rlcst_status (*variant_fn)(void *context, bwt_query variant, unsigned mismatches);

/* What the searches in one index share. Set the first four fields, and zero the rest. */
typedef struct mismatch_finder {
    const rlcst_index *index;
    variant_fn found;
    void *context;
    uint64_t steps_left; /* each branching takes one, and a search gives RLCST_STOPPED when none is left */

    struct partial_match *pending; /* a stack */
    size_t pending_count, pending_capacity;
    uint8_t *spelled; /* the string in hand */
    size_t spelled_capacity;
} mismatch_finder;

void mismatch_finder_free(mismatch_finder *finder);

/* Passes each such string once to the callback, until that returns something other than RLCST_OK. The query
 * is not empty. Fills `error` only for RLCST_ERROR_MEMORY of its own. */
RLCST_MUST_CHECK rlcst_status mismatch_find(mismatch_finder *finder, const search_query *query,
                                            rlcst_error *error);

/* The same for the occurrences that end a segment. */
RLCST_MUST_CHECK rlcst_status mismatch_find_at_ends(mismatch_finder *finder, const search_query *query,
                                                    rlcst_error *error);

#endif
