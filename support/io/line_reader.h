/* The lines of a text file in any compression, encoding and line-end convention, as UTF-8 or as the bytes
 * that they were. A line is handed on as soon as it has arrived, so a terminal or a coprocess can be read. */
#ifndef SUPPORT_IO_LINE_READER_H
#define SUPPORT_IO_LINE_READER_H

#include "support/base/error.h"

typedef struct line_reader line_reader;

typedef struct text_line {
    char *text; /* without its line end, and followed by a NUL; NULL at the end of the file */
    size_t length;
    uint64_t number;  /* from 1 */
    const char *file; /* for messages: the path, or "standard input" */
} text_line;

/* "-" is standard input. A line of more than `longest` bytes will be RLCST_ERROR_LIMIT. */
RLCST_MUST_CHECK rlcst_status line_reader_open(const char *path, size_t longest, line_reader **reader,
                                               rlcst_error *error);

/* Gives every line, empty ones too. The caller may change the text, which lasts until the next call. A line
 * that holds a NUL is RLCST_ERROR_INPUT. */
RLCST_MUST_CHECK rlcst_status line_reader_next(line_reader *reader, text_line *line, rlcst_error *error);

void line_reader_close(line_reader *reader);

#endif
