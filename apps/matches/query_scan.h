/* Shares queries among threads as chunks whose SMEMs do not depend on each other.
 *
 * A long query is cut at strings that do not occur in the text. No match holds such a string, so a chunk that
 * runs from the start of one to the end of the next knows every match that starts after the first one's first
 * letter, up to the second one's first letter. The chunk owns those starts. */
#ifndef APPS_MATCHES_QUERY_SCAN_H
#define APPS_MATCHES_QUERY_SCAN_H

#include "apps/common/places.h"
#include "apps/matches/smem_scan.h"
#include "support/base/ordered.h"

#include <rlcst/matches.h>

typedef struct query_chunk {
    size_t query;
    bool reverse;                /* it lies on the query's reverse complement */
    uint64_t offset, length;     /* on that strand */
    uint64_t own_start, own_end; /* from the chunk's first letter */
} query_chunk;

typedef struct query_scan {
    const rlcst_tree *tree;
    const rlcst_pattern *queries;
    size_t count;
    uint64_t min_length;
    job *work; /* its threads and its memory. The scan charges it with the tree and the queries too */
    bool forward, reverse; /* the strands of a query that get chunks of their own, in this order */
    bool mirrored;         /* also scan each chunk's reverse complement */
    bool accept_rna;       /* see strand_tables_init */
    bool needs_places;
    /* Appends a chunk's results, on any thread. `strings` is the chunk, and then its mirror image if any. */
    rlcst_status (*report)(void *context, const query_chunk *chunk, const scanned_string *strings,
                           ordered_task *task, rlcst_error *error);
    /* Takes the results in order, as in an ordered_plan. */
    rlcst_status (*deliver)(void *context, span results, rlcst_error *error);
    void *context;
} query_scan;

/* Checks the tree and the arguments, and then reports every chunk. */
RLCST_MUST_CHECK rlcst_status query_scan_run(const query_scan *scan, rlcst_error *error);

#endif
