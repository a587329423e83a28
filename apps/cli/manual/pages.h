/* The manual pages and the bash completion, written from the tables of commands and options. */
#ifndef APPS_CLI_MANUAL_PAGES_H
#define APPS_CLI_MANUAL_PAGES_H

#include "apps/cli/usage/command.h"

/* rlcst(1). */
void write_overview_page(output *out);

/* rlcst-NAME(1). */
void write_command_page(output *out, const command *chosen);

void write_completion(output *out);

#endif
