/* Telling a piped index from piped sequences, without taking anything out of the pipe. */
#ifndef APPS_CLI_INPUT_PIPED_H
#define APPS_CLI_INPUT_PIPED_H

#include <stdbool.h>

/* Whether `path` is "-" or a pipe, and is to be read as an index. A stream that cannot be looked into, such
 * as a named pipe, is taken for one. */
bool piped_is_index(const char *path);

#endif
