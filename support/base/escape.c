#include "support/base/escape.h"

#include <stdio.h>
#include <string.h>

/* The length of the well-formed UTF-8 character that starts the text, or 0. */
static size_t decode_utf8(const uint8_t *text, size_t length, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = text[0];
    if (text[0] < 0x80)
        return 1;
    size_t size = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
    if (text[0] < 0xc0 || text[0] > 0xf4 || size > length)
        return 0;
    *code &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3fU);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code >= least[size] && *code <= 0x10ffff && !surrogate ? size : 0;
}

/* Leaves out controls, line separators, changes of writing direction, and the two codes that XML forbids. */
static bool is_printable(uint32_t code) {
    return code >= 0x20 && !(code >= 0x7f && code < 0xa0) && !(code >= 0x2028 && code <= 0x202e) &&
           !(code >= 0x2066 && code <= 0x2069) && code != 0xfffe && code != 0xffff;
}

static bool uses_backslash(escape_style style) {
    return style == ESCAPE_JSON || style == ESCAPE_DOT;
}

/* How a style spells a character of its own syntax; NULL for any other. */
static const char *spelling(escape_style style, uint32_t code) {
    if (uses_backslash(style) && (code == '"' || code == '\\'))
        return code == '"' ? "\\\"" : "\\\\";
    if (code == '&' && (style == ESCAPE_DOT || style == ESCAPE_XML))
        return "&amp;";
    if (style != ESCAPE_XML)
        return NULL;
    return code == '<'    ? "&lt;"
           : code == '>'  ? "&gt;"
           : code == '"'  ? "&quot;"
           : code == '\'' ? "&#39;"
                          : NULL;
}

size_t escape_text(escape_style style, const char *text, size_t length, char *escaped) {
    size_t written = 0;
    for (size_t at = 0, size = 0; at < length; at += size) {
        uint32_t code;
        size = decode_utf8((const uint8_t *)text + at, length - at, &code);
        char numeric[16];
        const char *replacement = numeric;
        if (size && is_printable(code)) {
            replacement = spelling(style, code);
        } else if (size && style == ESCAPE_JSON) {
            snprintf(numeric, sizeof numeric, "\\u%04x", code);
        } else {
            snprintf(numeric, sizeof numeric, "%s\\x%02x", uses_backslash(style) ? "\\" : "",
                     (uint8_t)text[at]);
            size = 1;
        }
        const char *part = replacement ? replacement : text + at;
        for (const char *end = part + (replacement ? strlen(replacement) : size); part < end;)
            escaped[written++] = *part++;
    }
    return written;
}

void escape_append(buffer *out, escape_style style, const char *text, size_t length) {
    size_t start = out->size;
    char *room = (char *)buffer_extend(out, length * ESCAPE_GROWTH);
    if (room)
        out->size = start + escape_text(style, text, length, room);
}
