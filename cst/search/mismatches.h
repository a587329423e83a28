/* The strings of the text that differ from a pattern in a few letters. */
#ifndef CST_SEARCH_MISMATCHES_H
#define CST_SEARCH_MISMATCHES_H

#include "cst/index/index.h"

/* A string that occurs, as long as the pattern. Its letters are valid during the call. */
typedef rlcst_status (*variant_fn)(void *context, rlcst_node rows, const uint8_t *letters,
                                   unsigned mismatches);

/* What the searches in one index share. */
typedef struct mismatch_finder {
    const rlcst_index *index;
    variant_fn found;
    void *context;

    bwt_branch *branches; /* one for each letter and mismatch */
} mismatch_finder;

/* False if there is no memory. The finder is freed either way. */
bool mismatch_finder_init(mismatch_finder *finder, const rlcst_index *index, variant_fn found, void *context);
void mismatch_finder_free(mismatch_finder *finder);

typedef struct mismatch_query {
    uint8_t *letters; /* folded, at least one. Changed during the search, and then as they were */
    size_t length;
    size_t core_begin, core_end; /* letters that must match */
    unsigned budget;             /* at most RLCST_MAX_MISMATCHES */
} mismatch_query;

/* Passes each such string once to the callback, until that returns something other than RLCST_OK. */
RLCST_MUST_CHECK rlcst_status mismatch_find(const mismatch_finder *finder, const mismatch_query *query);

#endif
