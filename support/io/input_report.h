/* Errors and warnings about a place in the input, worded alike wherever they arise. */
#ifndef SUPPORT_IO_INPUT_REPORT_H
#define SUPPORT_IO_INPUT_REPORT_H

#include "support/base/error.h"

#include <rlcst/build.h>

/* A message shows this much of a path, so that its cause is never cut off. */
enum { PATH_SHOWN = 400 };

typedef struct input_place {
    const char *file; /* NULL for records from memory */
    uint64_t line;    /* 0 for the file as a whole */
    bool numbered;    /* `line` counts records, as there are no lines */
} input_place;

/* error_format with "file: line 12: " in front. */
__attribute__((format(printf, 4, 5))) void error_format_at(rlcst_error *error, rlcst_status status,
                                                           input_place place, const char *format, ...);

#define FAIL_AT(error, status, place, ...) (error_format_at(error, status, place, __VA_ARGS__), (status))
#define FAIL_INPUT(error, place, ...) FAIL_AT(error, RLCST_ERROR_INPUT, place, __VA_ARGS__)

/* The error for a byte that cannot stand in `what`. */
rlcst_status fail_byte(input_place place, int byte, const char *what, rlcst_error *error);

/* Where warnings go, and which have been given. */
typedef struct warnings {
    rlcst_warning_fn callback; /* may be NULL */
    void *context;
    uint64_t routine;
    bool gaps;
} warnings;

__attribute__((format(printf, 3, 4))) void warn_at(const warnings *sink, input_place place,
                                                   const char *format, ...);

/* Whether to give a warning of a kind that any number of records may earn. Only the first few are wanted. */
bool warn_wanted(warnings *sink);

void warn_empty_record(warnings *sink, input_place place, const char *name);

/* Warns the first time only. */
void warn_gaps(warnings *sink, input_place place, const char *name);

#endif
