/* What rlcst_repeats and rlcst_repeat_pairs share between their files: the checked options, the tree, and the
 * form in which a repeat travels from the thread that found it to the callback. */
#ifndef APPS_REPEATS_REPEAT_SEARCH_H
#define APPS_REPEATS_REPEAT_SEARCH_H

#include "apps/repeats/maximal.h"

typedef struct repeat_search {
    rlcst_repeat_options options; /* both_strands is that of the tree, and min_length is at least 1 */
    job work;
    analysis_tree on;
    rlcst_repeat_fn found;
    rlcst_pair_fn found_pair;
    void *context;
} repeat_search;

static inline bool is_repeated_kind(rlcst_repeat_kind kind) {
    return kind == RLCST_REPEAT_MAXIMAL || kind == RLCST_REPEAT_SUPERMAXIMAL;
}

/* Fills all but the callbacks and their context, one of which is set already. The caller closes search->on,
 * also after a failure. */
RLCST_MUST_CHECK rlcst_status repeat_search_open(repeat_search *search, const rlcst_index *index,
                                                 const rlcst_repeat_options *options, rlcst_error *error);

/* Appends a repeat or a unique substring, which is at `position` in the first of its rows. If that is on the
 * reverse strand, it appends the reverse complement. `genome_counts` may be NULL for a single row. */
RLCST_MUST_CHECK rlcst_status repeat_search_put(const repeat_search *search, const maximal_repeat *repeat,
                                                uint64_t position, rlcst_error *error);

/* Appends an absent word, and returns the room for its letters or NULL. */
char *repeat_search_put_absent(const repeat_search *search, buffer *results, uint64_t length);

/* Appends the letters at a place if the options ask for letters; repeat_search_take_letters reads them. */
RLCST_MUST_CHECK rlcst_status repeat_search_put_letters(const repeat_search *search, buffer *results,
                                                        rlcst_place place, uint64_t length,
                                                        rlcst_error *error);
const char *repeat_search_take_letters(const repeat_search *search, span *results, uint64_t length);

/* Calls search->found for what was appended. */
RLCST_MUST_CHECK rlcst_status repeat_search_deliver(const repeat_search *search, span results,
                                                    rlcst_error *error);

#endif
