/* The text of --help, made from the tables of commands and options. The manual pages share its parts. */
#ifndef APPS_CLI_USAGE_HELP_H
#define APPS_CLI_USAGE_HELP_H

#include "apps/cli/usage/command.h"

/* What the program is and what all commands have in common, marked up as a command's description is. */
extern const char help_summary[], help_conventions[], help_examples[];

void help_overview(output *out, const command *const *commands);
void help_command(output *out, const command *chosen);

/* A command's whole description, followed by a NUL. */
void help_description(output *out, const command *chosen);

/* The letter and the long form, as in "-l, --min-length" if the separator is ", ". */
void help_option_names(output *out, const option *row, const char *separator);

/* As in "-l, --min-length N". */
void help_option_forms(output *out, const option *row);

/* An option's phrase, with its choices and its default. */
void help_option_text(output *out, const option *row);

/* Steps through the lines of a text: gives the next one without its newline, or false at the end. */
bool help_next_line(const char **rest, const char **line, size_t *length);

/* Whether a line of a description is to be shown as it is. */
bool help_is_verbatim(const char *line);

#endif
