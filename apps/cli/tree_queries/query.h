/* One line of `rlcst tree`: finding its operation, reading its arguments and writing its answer. */
#ifndef APPS_CLI_TREE_QUERIES_QUERY_H
#define APPS_CLI_TREE_QUERIES_QUERY_H

#include "apps/cli/io/output.h"

#include <rlcst/rlcst.h>

/* Writes one line, or nothing for a blank line or a comment, and changes `line`. *last is the node last given
 * as an answer. A malformed query is RLCST_ERROR_INPUT, and writes nothing. */
RLCST_MUST_CHECK rlcst_status query_answer(const rlcst_tree *tree, char *line, rlcst_node *last, output *out,
                                           rlcst_error *error);

/* Writes a line of help on each query. */
void query_list(output *out);

#endif
