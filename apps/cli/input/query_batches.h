/* Reads query files a batch of records at a time, so that memory does not grow with their number. */
#ifndef APPS_CLI_INPUT_QUERY_BATCHES_H
#define APPS_CLI_INPUT_QUERY_BATCHES_H

#include "apps/cli/usage/command.h"

typedef struct query_batch {
    const rlcst_pattern *queries;
    const char *const *names;
    size_t count;
    unsigned threads; /* left for matching it */
    bool first;
    bool other_kind; /* in the first batch: it is protein and the index DNA, or the reverse */
} query_batch;

typedef rlcst_status (*query_batch_fn)(void *context, const query_batch *batch, rlcst_error *error);

/* Loads the first operand as load_input does, once the query files that follow it are known to exist. */
RLCST_MUST_CHECK rlcst_status load_reference(invocation *call, unsigned parts);

/* Opens a file of queries, or other sequences that are read as the command's options say. */
RLCST_MUST_CHECK rlcst_status open_queries(const invocation *call, const char *path, rlcst_reader **reader,
                                           rlcst_error *error);

/* Passes on the records of the operands after the first. Those before a fault in a file are passed on too.
 * Warns of protein against DNA. */
RLCST_MUST_CHECK rlcst_status for_each_query_batch(invocation *call, query_batch_fn process, void *context);

#endif
