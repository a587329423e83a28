/* Buffered output. Writing never returns an error: a failure ends the process with a message, leaving no
 * partial file, and a closed pipe ends it quietly. An output belongs to one thread at a time. */
#ifndef APPS_CLI_IO_OUTPUT_H
#define APPS_CLI_IO_OUTPUT_H

#include "support/base/error.h"
#include "support/base/escape.h"

#include <string.h>

/* A zeroed output collects in memory, so that threads can format side by side; see output_move. */
typedef struct output {
    char *bytes;
    size_t size, capacity;
    bool terminal;    /* a person reads it, so names are escaped; copy this to an output in memory */
    const char *name; /* for messages; NULL for an output in memory */
    int descriptor;
    struct replacement *file;  /* NULL for standard output */
    struct compressor *packer; /* until the stream ends, if the name asks for compression */
} output;

/* NULL and "-" are standard output. A device or pipe is written directly. A regular file appears under its
 * name only in output_commit. Two files may be open at a time. A name such as "x.gz" gets compressed content.
 */
RLCST_MUST_CHECK rlcst_status output_open(output *out, const char *path, rlcst_error *error);

/* Writes all that is left, with the end of a compressed stream. No more may be added. */
void output_finish(output *out);

/* Finishes, closes and renames. */
RLCST_MUST_CHECK rlcst_status output_commit(output *out, rlcst_error *error);

/* Frees any output, and removes a file that was not committed. */
void output_free(output *out);

/* Does nothing for an output in memory. */
void output_flush(output *out);

/* Appends what `collected` holds in memory, and empties it for further use. */
void output_move(output *out, output *collected);

void output_make_room(output *out, size_t size);

/* Room for `size` bytes at the end. Add to out->size what was written there. */
static inline char *output_reserve(output *out, size_t size) {
    if (size >= out->capacity - out->size)
        output_make_room(out, size);
    return out->bytes + out->size;
}

static inline void output_bytes(output *out, const void *bytes, size_t size) {
    memcpy(output_reserve(out, size), bytes, size);
    out->size += size;
}

static inline void output_text(output *out, const char *text) {
    output_bytes(out, text, strlen(text));
}

static inline void output_char(output *out, char letter) {
    *output_reserve(out, 1) = letter;
    out->size++;
}

void output_number(output *out, uint64_t value);

/* With spaces in front, as "%*u" would. */
void output_padded(output *out, uint64_t value, unsigned width);

/* A number and the tab or newline after it. */
static inline void output_field(output *out, uint64_t value, char separator) {
    output_number(out, value);
    output_char(out, separator);
}

void output_escaped(output *out, escape_style style, const char *text, size_t length);

/* Bytes that came from the input, such as a name: as they are, but escaped for a terminal. */
static inline void output_data(output *out, const char *text, size_t length) {
    if (out->terminal)
        output_escaped(out, ESCAPE_TERMINAL, text, length);
    else
        output_bytes(out, text, length);
}

static inline void output_name(output *out, const char *name) {
    output_data(out, name, strlen(name));
}

/* Several times slower than the functions above. */
__attribute__((format(printf, 2, 3))) void output_format(output *out, const char *format, ...);

#endif
