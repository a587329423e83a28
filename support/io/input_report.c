#include "support/io/input_report.h"

#include "support/io/letters.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { ROUTINE_WARNINGS = 20 };

__attribute__((format(printf, 3, 0))) static void describe(rlcst_error *out, input_place place,
                                                           const char *format, va_list arguments) {
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misreported when files are analysed together. */
    vsnprintf(out->message, sizeof out->message, format, arguments);
    if (place.line)
        error_format(out, out->status, "%s %" PRIu64 ": %s", place.numbered ? "record" : "line", place.line,
                     out->message);
    if (place.file) {
        size_t hidden = max_u64(strlen(place.file), PATH_SHOWN) - PATH_SHOWN;
        error_format(out, out->status, "%s%s: %s", hidden ? "..." : "", place.file + hidden, out->message);
    }
}

void error_format_at(rlcst_error *error, rlcst_status status, input_place place, const char *format, ...) {
    if (!error)
        return;
    rlcst_error described = {status, ""};
    va_list arguments;
    va_start(arguments, format);
    describe(&described, place, format, arguments);
    va_end(arguments);
    *error = described;
}

rlcst_status fail_byte(input_place place, int byte, const char *what, rlcst_error *error) {
    if (byte >= ' ' && byte < 127)
        return FAIL_INPUT(error, place, "unexpected character '%c' in %s", byte, what);
    return FAIL_INPUT(error, place, "unexpected byte 0x%02x in %s", (unsigned)byte, what);
}

void warn_at(const warnings *sink, input_place place, const char *format, ...) {
    if (!sink->callback)
        return;
    rlcst_error described = {RLCST_OK, ""};
    va_list arguments;
    va_start(arguments, format);
    describe(&described, place, format, arguments);
    va_end(arguments);
    sink->callback(sink->context, described.message);
}

bool warn_wanted(warnings *sink) {
    if (sink->routine++ == ROUTINE_WARNINGS)
        warn_at(sink, (input_place){0}, "more warnings like these are not shown");
    return sink->routine <= ROUTINE_WARNINGS;
}

void warn_empty_record(warnings *sink, input_place place, const char *name) {
    if (warn_wanted(sink))
        warn_at(sink, place, "record '%.*s' is empty", NAME_SHOWN, name);
}

void warn_gaps(warnings *sink, input_place place, const char *name) {
    if (!sink->gaps)
        warn_at(sink, place,
                "record '%.*s' has alignment gaps, which interrupt matches; --strip-gaps drops them",
                NAME_SHOWN, name);
    sink->gaps = true;
}
