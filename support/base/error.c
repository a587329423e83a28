#include "support/base/error.h"

#include "support/base/system.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_format(rlcst_error *error, rlcst_status status, const char *format, ...) {
    if (!error)
        return;
    char message[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misreported when files are analysed together. */
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error->status = status;
    memcpy(error->message, message, strlen(message) + 1);
}

void error_format_errno(rlcst_error *error, const char *path, const char *action, int code) {
    char scratch[128];
    error_format(error, RLCST_ERROR_IO, "%s: cannot %s: %s", path, action,
                 system_error_text(code, scratch, sizeof scratch));
}

void error_prefix(rlcst_error *error, const char *prefix) {
    if (error)
        error_format(error, error->status, "%s: %s", prefix, error->message);
}

const char *rlcst_status_name(rlcst_status status) {
    static const char *const names[] = {"ok",
                                        "stopped by a callback",
                                        "bad argument",
                                        "out of memory",
                                        "input or output failed",
                                        "malformed input",
                                        "past a limit",
                                        "not an index",
                                        "damaged index",
                                        "index format too new",
                                        "not supported by this index"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

const char *rlcst_version(void) {
    return RLCST_VERSION;
}
