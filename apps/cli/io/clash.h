/* Keeping a command from writing over one of its own inputs or outputs, under whatever name. */
#ifndef APPS_CLI_IO_CLASH_H
#define APPS_CLI_IO_CLASH_H

#include <rlcst/core.h>

/* Notes one of at most two files that the command will write; "-" is standard output.
 * RLCST_ERROR_IO if both are the same. */
RLCST_MUST_CHECK rlcst_status clash_add_output(const char *path, rlcst_error *error);

/* RLCST_ERROR_IO if one of the paths, where "-" is standard input, is an output. */
RLCST_MUST_CHECK rlcst_status clash_check(const char *const *paths, size_t count, rlcst_error *error);

#endif
