/* What goes to standard error: errors, warnings, summaries and the progress bar. Messages are escaped, so
 * they may quote any input. Any thread may call these. */
#ifndef APPS_CLI_IO_REPORT_H
#define APPS_CLI_IO_REPORT_H

#include "support/base/escape.h"

#include <rlcst/core.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Names the command in later messages. If `quiet`, there are no summaries and no progress bar. */
void report_start(const char *command_name, bool quiet);

void report_error(const char *message);

/* What report_error would write, for a signal handler to write later. */
enum { REPORT_MESSAGE_SIZE = 1200 };
typedef struct report_line {
    char text[REPORT_MESSAGE_SIZE * ESCAPE_GROWTH + 100];
} report_line;
report_line report_prepare_error(const char *message);

/* An rlcst_warning_fn that ignores its context. */
void report_warning(void *context, const char *message);

/* A line on what was done. */
__attribute__((format(printf, 1, 2))) void report_summary(const char *format, ...);

/* An rlcst_progress_fn that ignores its context and never cancels. It draws only on a terminal, a few times a
 * second, so it may be called often. */
int report_progress(void *context, const char *stage, uint64_t done, uint64_t total);

/* Erases the progress bar until progress is next reported. */
void report_clear(void);

/* Erases it for good, before data is written to the terminal. */
void report_yield_terminal(void);

/* Since report_start. */
double report_seconds(void);

/* An amount to three digits with a decimal prefix, as in "1.25 G", to which a unit can be appended. */
typedef struct scaled {
    char text[16];
} scaled;
scaled report_scale(double amount);

#endif
