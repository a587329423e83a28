/* The genomes that have each l-mer of some queries, on either strand. Queries are cut into windows, which are
 * independent, so a whole genome shares the threads as reads do and takes no more memory. */
#ifndef APPS_GENOMES_LMER_SCAN_H
#define APPS_GENOMES_LMER_SCAN_H

#include "apps/genomes/holders.h"
#include "support/base/ordered.h"

#include <rlcst/search.h>

/* Every query has at least one, even if it is shorter than l. */
typedef struct lmer_window {
    size_t query;
    uint64_t offset; /* of its first letter in the query */
    unsigned lmers;  /* the places where one could start: WINDOW_LMERS, or fewer in a query's last window */
    bool is_last;
    lmer_set valid; /* those of A, C, G and T alone */
} lmer_window;

typedef struct lmer_scan {
    const rlcst_tree *tree;
    const rlcst_pattern *queries;
    size_t count;
    uint64_t length; /* l */
    job *work; /* its threads, memory and progress. The scan charges it with the tree and the queries too */
    /* How many l-mers of a window a genome must have to matter, on any thread. A window in which fewer occur
     * at all is reported without holders, at a fraction of the cost. NULL for 1. */
    unsigned (*least)(void *context, const lmer_window *window);
    /* Appends a window's results, on any thread. The holders are in no particular order. */
    void (*report)(void *context, const lmer_window *window, const lmer_holder *holders, size_t count,
                   buffer *results);
    /* Takes the results in the order of the windows, as in an ordered_plan. */
    rlcst_status (*deliver)(void *context, span results, rlcst_error *error);
    void *context;
} lmer_scan;

/* Checks the tree, which must be of DNA and have SA and LCP, and the arguments. Then reports every window. */
RLCST_MUST_CHECK rlcst_status lmer_scan_run(const lmer_scan *scan, rlcst_error *error);

#endif
