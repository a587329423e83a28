/* A window on a text file in which every line ends with LF, and UTF-16 and UTF-32 have become UTF-8. A
 * failure looks like the end of the file, so a parser needs to check only once, in text_verdict. */
#ifndef SUPPORT_IO_TEXT_SOURCE_H
#define SUPPORT_IO_TEXT_SOURCE_H

#include "support/io/byte_source.h"

enum { TEXT_END = -1, TEXT_WINDOW_SIZE = 64 << 10, TEXT_LOOKAHEAD = 512 };

typedef struct text_source {
    byte_source bytes; /* bytes.place.line is the line of `at` */
    uint8_t *window;   /* a NUL and BUFFER_SLACK readable bytes stand at `end` */
    size_t at, end;
    bool started, ended, after_return;

    unsigned unit; /* the bytes in a code unit: 1, 2 or 4 */
    bool big_endian;
    buffer wide; /* code units that wait to be converted */

    rlcst_error failure;
} text_source;

/* Reads no further than byte_source_open does. The source is to be closed even after a failure. */
RLCST_MUST_CHECK rlcst_status text_open(text_source *text, const char *path, rlcst_error *error);
/* The rest of text_open, for a zeroed source whose `bytes` are open and not yet decompressed. */
RLCST_MUST_CHECK rlcst_status text_begin(text_source *text, rlcst_error *error);
void text_close(text_source *text);

/* Reads until `count` bytes, at most TEXT_LOOKAHEAD, are at hand or the file ends. Returns how many are. */
size_t text_need(text_source *text, size_t count);

static inline int text_peek(text_source *text) {
    return text->at < text->end || text_need(text, 1) ? text->window[text->at] : TEXT_END;
}

static inline input_place text_place(const text_source *text) {
    return text->bytes.place;
}

/* The size of the blank that a string starts with, or 0. Besides spaces and tabs these are what editors and
 * web pages leave unseen: no-break and zero-width spaces, byte-order marks and DOS's end-of-file mark. */
size_t blank_size(const char *string);

/* Steps over blanks within the line, and returns text_peek. */
int text_skip_blanks(text_source *text);

/* Steps over the rest of the line and its end. */
void text_skip_line(text_source *text);

/* Replaces the content of `line` with the rest of the line, which a NUL follows, and steps over its end.
 * Errors: LIMIT, MEMORY. */
RLCST_MUST_CHECK rlcst_status text_take_line(text_source *text, size_t longest, buffer *line,
                                             rlcst_error *error);

/* A parser's status, unless what it saw was due to a failure underneath. */
RLCST_MUST_CHECK rlcst_status text_verdict(text_source *text, rlcst_status status, rlcst_error *error);

#endif
