/* Keeping names text in the formats that we write, whatever bytes they hold. Printable UTF-8 passes through.
 * Any other byte is shown as the four characters \xNN, except where JSON can say exactly what it is. */
#ifndef SUPPORT_BASE_ESCAPE_H
#define SUPPORT_BASE_ESCAPE_H

#include "support/base/buffer.h"

/* The caller writes the quotes around the result. */
typedef enum escape_style {
    ESCAPE_TERMINAL, /* nothing that moves the cursor or reorders the line */
    ESCAPE_JSON,     /* inside a string */
    ESCAPE_DOT,      /* inside a quoted Graphviz label */
    ESCAPE_XML,      /* as character data or inside an attribute, for SVG */
} escape_style;

/* A byte becomes at most this many. */
enum { ESCAPE_GROWTH = 6 };

/* Writes the escaped text, without a closing NUL, and returns its length. */
size_t escape_text(escape_style style, const char *text, size_t length, char *escaped);

void escape_append(buffer *out, escape_style style, const char *text, size_t length);

#endif
