#include "apps/cli/io/output.h"

#include "apps/cli/io/report.h"
#include "apps/cli/io/unfinished.h"
#include "apps/cli/io/watch.h"
#include "support/base/memory.h"
#include "support/io/compressor.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { FILE_BUFFER_SIZE = 128 << 10, MAX_DIGITS = 20 };

static _Noreturn void give_up(const output *out, int code) {
    watch_check();
    if (code == EPIPE) {
        report_clear();
        unfinished_exit(EXIT_DONE);
    }
    rlcst_error error;
    if (code == ENOMEM)
        fail_memory(&error);
    else
        fail_errno(&error, out->name, "write", code);
    report_error(error.message);
    unfinished_exit(EXIT_FAILED);
}

static rlcst_status begin_file(output *out, rlcst_error *error) {
    out->file = unfinished_claim();
    rlcst_status status = replacement_begin(out->file, out->name, error);
    out->descriptor = out->file->fd;
    if (status != RLCST_OK)
        return status;
    /* Renaming would replace a file that is protected against writing. */
    if (!out->file->direct && access(out->name, W_OK) != 0 && errno != ENOENT)
        return fail_errno(error, out->name, "write", errno);
    if (compressor_wanted(out->name) && !(out->packer = compressor_create(out->name)))
        return fail_memory(error);
    return RLCST_OK;
}

rlcst_status output_open(output *out, const char *path, rlcst_error *error) {
    bool standard = !path || !strcmp(path, "-");
    *out = (output){.name = standard ? "standard output" : path, .descriptor = STDOUT_FILENO};
    rlcst_status status = standard ? RLCST_OK : begin_file(out, error);
    out->terminal = status == RLCST_OK && isatty(out->descriptor);
    return status;
}

static void write_chunk(const output *out, const char *bytes, size_t size, bool last) {
    watch_check();
    if (out->terminal && size)
        report_yield_terminal();
    span stored = out->packer ? compressor_take(out->packer, bytes, size, last)
                              : (span){.bytes = (const uint8_t *)bytes, .size = size};
    if (stored.failed)
        give_up(out, ENOMEM);
    if (!write_fully(out->descriptor, stored.bytes, stored.size))
        give_up(out, errno);
}

void output_flush(output *out) {
    if (!out->name)
        return;
    write_chunk(out, out->bytes, out->size, false);
    out->size = 0;
}

void output_finish(output *out) {
    write_chunk(out, out->bytes, out->size, true);
    out->size = 0;
    compressor_free(out->packer);
    out->packer = NULL;
}

rlcst_status output_commit(output *out, rlcst_error *error) {
    output_finish(out);
    if (out->file)
        return replacement_commit(out->file, true, error);
    /* A network file system may report a full disk only now. Both outputs may be standard output. */
    return close(dup(out->descriptor)) == 0 ? RLCST_OK : fail_errno(error, out->name, "write", errno);
}

void output_free(output *out) {
    if (out->file) {
        replacement_abandon(out->file);
        out->file->path = NULL;
    }
    compressor_free(out->packer);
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
        write_chunk(out, collected->bytes, collected->size, false);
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
