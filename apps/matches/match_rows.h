/* All maximal matches of a chunk, from its SMEMs. The matches that start at a letter are the rows that share
 * min_length letters with the query there, and that the letter before does not extend. */
#ifndef APPS_MATCHES_MATCH_ROWS_H
#define APPS_MATCHES_MATCH_ROWS_H

#include "apps/matches/forward_rows.h"
#include "apps/matches/query_scan.h"

typedef struct match_search {
    const rlcst_tree *tree;
    uint64_t min_length;
    uint64_t max_occurrences; /* on the forward strand; 0 for no limit */
    const query_chunk *chunk;
    const scanned_string *string;
    uint64_t query_length;
    ordered_task *task;    /* receives an rlcst_match for each */
    forward_rows *forward; /* the thread's own */
    uint64_t starts_held;  /* at once; an SMEM with more starts of matches is walked twice */
    bool counts_capped;
    uint64_t capped; /* counts the letters at which max_occurrences left out a match */
} match_search;

/* Reports the matches that start at the chunk's own letters, in order of start and then of row. */
RLCST_MUST_CHECK rlcst_status report_all_matches(match_search *search, rlcst_error *error);

/* Reports the SMEMs that occur once. On an index of one strand, that is the same as a limit of 1. */
RLCST_MUST_CHECK rlcst_status report_unique_smems(const match_search *search, rlcst_error *error);

#endif
