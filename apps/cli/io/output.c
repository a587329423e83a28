#include "apps/cli/io/output.h"

#include "apps/cli/io/report.h"
#include "support/base/memory.h"
#include "support/io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { FILE_BUFFER_SIZE = 128 << 10, MAX_DIGITS = 20 };

/* Here, so that they can be removed if the process ends early. One that is not in use has no path. */
static replacement files[MAX_OUTPUTS];

static void remove_unfinished(void) {
    for (size_t i = 0; i < MAX_OUTPUTS; i++)
        if (files[i].temporary[0])
            unlink(files[i].temporary);
}

static void end_on_signal(int number) {
    remove_unfinished();
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that is ignored, as under nohup, stays so. */
static void catch_ending_signals(void) {
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (signal(numbers[i], end_on_signal) == SIG_IGN)
            signal(numbers[i], SIG_IGN);
}

/* Other threads may be at work, so this runs no exit handlers. */
static _Noreturn void give_up(const output *out, int code) {
    remove_unfinished();
    if (code == EPIPE) {
        report_clear();
        _exit(EXIT_DONE);
    }
    rlcst_error error;
    if (code == ENOMEM)
        fail_memory(&error);
    else
        fail_errno(&error, out->name, "write", code);
    report_error(error.message);
    _exit(EXIT_FAILED);
}

static rlcst_status begin_file(output *out, rlcst_error *error) {
    /* Renaming would replace a file that is protected against writing. */
    if (access(out->name, W_OK) != 0 && errno != ENOENT)
        return fail_errno(error, out->name, "write", errno);
    replacement *file = &files[files[0].path != NULL];
    catch_ending_signals();
    rlcst_status status = replacement_begin(file, out->name, error);
    out->file = file;
    out->descriptor = file->fd;
    return status;
}

/* Such a name stands for a file that is open already, and which renaming would detach. */
static bool names_descriptor(const char *path) {
    return !strncmp(path, "/dev/fd/", 8) || !strncmp(path, "/dev/std", 8) || !strncmp(path, "/proc/", 6);
}

rlcst_status output_open(output *out, const char *path, rlcst_error *error) {
    bool standard = !path || !strcmp(path, "-");
    *out = (output){.name = standard ? "standard output" : path, .descriptor = STDOUT_FILENO};
    rlcst_status status = RLCST_OK;
    if (!standard && !names_descriptor(path))
        status = begin_file(out, error);
    else if (!standard && (out->descriptor = open(path, O_WRONLY | O_APPEND | O_NOCTTY)) < 0)
        status = fail_errno(error, path, "write", errno);
    out->terminal = isatty(out->descriptor);
    return status;
}

static void write_all(const output *out, const char *bytes, size_t size) {
    if (out->terminal && size)
        report_yield_terminal();
    if (!write_fully(out->descriptor, bytes, size))
        give_up(out, errno);
}

void output_flush(output *out) {
    if (!out->name)
        return;
    write_all(out, out->bytes, out->size);
    out->size = 0;
}

rlcst_status output_commit(output *out, rlcst_error *error) {
    output_flush(out);
    if (out->file)
        return replacement_commit(out->file, false, error);
    /* A network file system may report a full disk only now. Both outputs may be standard output. */
    return close(dup(out->descriptor)) == 0 ? RLCST_OK : fail_errno(error, out->name, "write", errno);
}

void output_free(output *out) {
    if (out->file) {
        replacement_abandon(out->file);
        out->file->path = NULL;
    }
    free(out->bytes);
    *out = (output){0};
}

void output_make_room(output *out, size_t size) {
    output_flush(out);
    if (!MEMORY_RESERVE(out->bytes, out->capacity,
                        max_u64(out->size + size + 1, out->name ? FILE_BUFFER_SIZE : 0)))
        give_up(out, ENOMEM);
}

void output_move(output *out, output *collected) {
    if (out->name && collected->size >= FILE_BUFFER_SIZE / 2) {
        output_flush(out);
        write_all(out, collected->bytes, collected->size);
    } else if (collected->size) {
        output_bytes(out, collected->bytes, collected->size);
    }
    collected->size = 0;
}

static unsigned digit_count(uint64_t value) {
    unsigned count = 1;
    for (; value >= 10000; value /= 10000)
        count += 4;
    return count + (value >= 10) + (value >= 100) + (value >= 1000);
}

void output_number(output *out, uint64_t value) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324252627282930313233"
                                "34353637383940414243444546474849505152535455565758596061626364656667"
                                "6869707172737475767778798081828384858687888990919293949596979899";
    char *digits = output_reserve(out, MAX_DIGITS);
    unsigned left = digit_count(value);
    out->size += left;
    for (; left >= 2; left -= 2, value /= 100)
        memcpy(digits + left - 2, pairs + value % 100 * 2, 2);
    if (left)
        digits[0] = (char)('0' + value);
}

void output_padded(output *out, uint64_t value, unsigned width) {
    unsigned digits = digit_count(value);
    if (digits < width) {
        memset(output_reserve(out, width), ' ', width - digits);
        out->size += width - digits;
    }
    output_number(out, value);
}

void output_escaped(output *out, escape_style style, const char *text, size_t length) {
    char *room = output_reserve(out, length * ESCAPE_GROWTH);
    out->size += escape_text(style, text, length, room);
}

void output_format(output *out, const char *format, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        give_up(out, ENOMEM);
    output_bytes(out, text, (size_t)length);
    free(text);
}
