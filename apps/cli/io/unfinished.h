/* The output files that are being written. They are kept in one place so that they can be removed if the
 * process ends early. */
#ifndef APPS_CLI_IO_UNFINISHED_H
#define APPS_CLI_IO_UNFINISHED_H

#include "support/io/replace.h"

enum { MAX_OUTPUTS = 2 };

/* One of MAX_OUTPUTS places, which is in use for as long as it has a path. From now on, a signal that ends
 * the process removes the files first. */
replacement *unfinished_claim(void);

/* Removes the files and ends the process. Other threads may be at work, so it runs no exit handlers. Safe in
 * a signal handler. */
_Noreturn void unfinished_exit(int status);

#endif
