/* Getting the index that a command works on. Each function sets call->index and call->tree. */
#ifndef APPS_CLI_INPUT_LOAD_H
#define APPS_CLI_INPUT_LOAD_H

#include "apps/cli/usage/command.h"

/* Opens the index of any kind at `path`, which may be "-" or a pipe. */
RLCST_MUST_CHECK rlcst_status load_index(invocation *call, const char *path);

/* INPUT...: opens the tree in one index file, or builds the RLCST_PART_ flags in `parts` from sequence files
 * and those of --list. For an index of another kind, the error says how to build a tree. */
RLCST_MUST_CHECK rlcst_status load_input(invocation *call, const char *const *paths, size_t count,
                                         unsigned parts);

/* load_input that takes an index of any kind. */
RLCST_MUST_CHECK rlcst_status load_collection(invocation *call, const char *const *paths, size_t count,
                                              unsigned parts);

/* load_collection for the first operand alone, which may also be an index in a pipe. */
RLCST_MUST_CHECK rlcst_status load_searched(invocation *call, unsigned parts);

/* Builds from sequence files and those of --list, as call->build says. With `more`, which holds all
 * inputs but those paths, they may also be indexes. With a `destination`, the index is written there. */
RLCST_MUST_CHECK rlcst_status load_sequences(invocation *call, const char *const *paths, size_t count,
                                             const rlcst_inputs *more, const char *destination);

#endif
