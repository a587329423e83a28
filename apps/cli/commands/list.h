/* The commands. Each is defined in the file of its name. */
#ifndef APPS_CLI_COMMANDS_LIST_H
#define APPS_CLI_COMMANDS_LIST_H

#include "apps/cli/usage/command.h"

/* In the order of --help, ending with NULL. */
extern const command *const commands[];

#endif
