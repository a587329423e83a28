/* Filling an rlcst_error. */
#ifndef SUPPORT_BASE_ERROR_H
#define SUPPORT_BASE_ERROR_H

#include <rlcst/core.h>

/* Stores a status and a formatted message. `error` may be NULL, and an argument may be its own message. */
__attribute__((format(printf, 3, 4))) void error_format(rlcst_error *error, rlcst_status status,
                                                        const char *format, ...);

/* Each of these fills the error and has its status as its value, for `return FAIL(...)`. */
#define FAIL(error, status, ...) (error_format(error, status, __VA_ARGS__), (status))

static inline rlcst_status fail_memory(rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_MEMORY, "out of memory");
}

/* For a callback that returned something other than 0. */
static inline rlcst_status fail_stopped(rlcst_error *error) {
    return FAIL(error, RLCST_STOPPED, "stopped by the callback");
}

static inline rlcst_status fail_no_callback(rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_ARGUMENT, "the callback is NULL");
}

/* For an index section that does not hold together. The caller that knows the path puts it in front. */
static inline rlcst_status fail_damaged(rlcst_error *error, const char *section, const char *cause) {
    return FAIL(error, RLCST_ERROR_DAMAGED, "damaged index: section '%s': %s", section, cause);
}

/* "path: cannot <action>: <what errno value `code` means>". */
void error_format_errno(rlcst_error *error, const char *path, const char *action, int code);

static inline rlcst_status fail_errno(rlcst_error *error, const char *path, const char *action, int code) {
    error_format_errno(error, path, action, code);
    return RLCST_ERROR_IO;
}

/* Puts "prefix: " before the message of a filled error. */
void error_prefix(rlcst_error *error, const char *prefix);

#endif
