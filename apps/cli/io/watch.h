/* Ending the command cleanly if an index is overwritten in place while it is mapped, as by 'cp'. Queries then
 * run on bytes that were never checked, so they may crash, loop or give wrong answers. The files are
 * therefore looked at after a crash, after each second of computing, and before any output is written. */
#ifndef APPS_CLI_IO_WATCH_H
#define APPS_CLI_IO_WATCH_H

#include <rlcst/index.h>

/* Watches the file until the process ends. No other thread may be at work. */
RLCST_MUST_CHECK rlcst_status watch_file(const char *path, rlcst_error *error);

/* watch_file and rlcst_open_parts. */
RLCST_MUST_CHECK rlcst_status watch_open_index(const char *path, const rlcst_open_options *options,
                                               rlcst_index **index, rlcst_error *error);

/* Ends the process with a message and EXIT_FAILED if a watched file has changed. */
void watch_check(void);

#endif
