/* Search on folded patterns, and the two sections that serve it in every kind with a run-length BWT: the
 * table of short strings, and the BWT of the reversed text. */
#ifndef CST_SEARCH_SEARCH_H
#define CST_SEARCH_SEARCH_H

#include "cst/index/index.h"

/* Opens the section "bwt" into `bwt`, which the kind keeps, and points index->bwt to it. */
RLCST_MUST_CHECK rlcst_status search_attach_bwt(rlcst_index *index, rlbwt *bwt, bool check,
                                                rlcst_error *error);

/* Adds the sections to an index whose kind is attached, and attaches them. */
RLCST_MUST_CHECK rlcst_status search_sections_build(rlcst_index *index, bool bidirectional, job *work,
                                                    rlcst_error *error);
RLCST_MUST_CHECK rlcst_status search_sections_attach(rlcst_index *index, bool check, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status search_sections_verify(const rlcst_index *index, job *work, rlcst_error *error);

/* A kind's `extend` and `find` by plain backward search in index->bwt. */
rlcst_node search_extend(const rlcst_index *index, rlcst_node rows, uint8_t letter);
rlcst_node search_find(const rlcst_index *index, const uint8_t *pattern, size_t length);

/* The `locate` of a kind that has `locate_rows`. */
rlcst_status search_locate(const rlcst_index *index, const uint8_t *pattern, size_t length,
                           rlcst_positions_fn found, void *context, rlcst_error *error);

/* Sets the rows of up to RLBWT_BATCH queries from their letters. An empty query gets {0, 0}. */
void search_find_batch(const rlcst_index *index, rlbwt_query *queries, size_t count);

#endif
