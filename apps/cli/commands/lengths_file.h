/* Writing the `.lengths` file that Mumemto's tools and `rlcst plot` read beside a `.mums` file. */
#ifndef APPS_CLI_COMMANDS_LENGTHS_FILE_H
#define APPS_CLI_COMMANDS_LENGTHS_FILE_H

#include "apps/cli/usage/command.h"

/* Lists the genomes and records of call->index. Mumemto's tools open the first column as a file, so that is
 * the genome's whole path if each genome is a file that they could open, and otherwise its name. */
RLCST_MUST_CHECK rlcst_status lengths_file_write(const invocation *call, output *out);

#endif
