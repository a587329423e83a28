/* The likely cause of an empty answer to queries. Each search here repeats the command's own with one option
 * changed, so that the cause is tested and not guessed. */
#ifndef APPS_CLI_INPUT_NO_MATCHES_H
#define APPS_CLI_INPUT_NO_MATCHES_H

#include "apps/cli/input/query_batches.h"

/* Starts zeroed. The command sets `found` at a result. */
typedef struct match_outcome {
    bool found;
    const char *cause; /* of having none, or NULL */
    bool other_strand; /* outcome_of_smems found that to be the cause */
} match_outcome;

/* Each is called after a batch was searched with these options. It looks only at a first batch that gave
 * nothing. */
void outcome_of_matches(match_outcome *outcome, const rlcst_tree *tree, const query_batch *batch,
                        const rlcst_match_options *options);
void outcome_of_smems(match_outcome *outcome, const rlcst_tree *tree, const query_batch *batch,
                      const rlcst_smem_options *options);

/* Warns if nothing was found and the cause is known. */
void outcome_report(const match_outcome *outcome);

#endif
