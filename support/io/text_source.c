#include "support/io/text_source.h"

#include "support/base/memory.h"

enum {
    /* A UTF-16 unit grows by half at most, so this many bytes always fit in the window. */
    WIDE_SIZE = TEXT_WINDOW_SIZE / 2,
    /* Damage shows as nonsense before a checksum tells of it; this is how far to look for the checksum. */
    CHECKSUM_REACH = 16 << 20,
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
};

rlcst_status text_open(text_source *text, const char *path, rlcst_error *error) {
    *text = (text_source){0};
    rlcst_status status = byte_source_open(&text->bytes, path, false, error);
    return status == RLCST_OK ? text_begin(text, error) : status;
}

rlcst_status text_begin(text_source *text, rlcst_error *error) {
    text->unit = 1;
    rlcst_status status = byte_source_detect_compression(&text->bytes, error);
    if (status != RLCST_OK)
        return status;
    text->bytes.place.line = 1;
    text->window = memory_array(TEXT_WINDOW_SIZE + 1 + BUFFER_SLACK, 1);
    if (!text->window)
        return fail_memory(error);
    memset(text->window, 0, 1 + BUFFER_SLACK);
    return RLCST_OK;
}

void text_close(text_source *text) {
    byte_source_close(&text->bytes);
    free(text->window);
    buffer_free(&text->wide);
    text->window = NULL;
}

static uint32_t unit_at(const uint8_t *bytes, unsigned unit, bool big_endian) {
    uint32_t value = 0;
    for (unsigned i = 0; i < unit; i++)
        value = value << 8 | bytes[big_endian ? i : unit - 1 - i];
    return value;
}

static bool is_ascii_text(uint32_t code) {
    return code >= '\t' && code < 127;
}

/* By a byte-order mark, or else by two ASCII characters in wide units. */
static void detect_encoding(text_source *text, const uint8_t *bytes, size_t size) {
    for (unsigned unit = 4; unit >= 2; unit /= 2) {
        for (int big_endian = 0; size >= unit && big_endian <= 1; big_endian++) {
            uint32_t first = unit_at(bytes, unit, big_endian);
            if (first == BYTE_ORDER_MARK || (size >= 2 * unit && is_ascii_text(first) &&
                                             is_ascii_text(unit_at(bytes + unit, unit, big_endian)))) {
                text->unit = unit;
                text->big_endian = big_endian;
                return;
            }
        }
    }
}

static uint8_t *put_utf8(uint8_t *out, uint32_t code) {
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned trailing = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (uint8_t)(leads[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *out++ = (uint8_t)(0x80 | (code >> 6 * trailing & 0x3f));
    return out;
}

static bool is_surrogate(uint32_t code, uint32_t first) {
    return code >= first && code < first + 0x400;
}

/* Converts the whole characters that wait, and returns their size in UTF-8. */
static size_t convert_wide(text_source *text, uint8_t *start) {
    buffer *wide = &text->wide;
    uint8_t *out = start;
    size_t at = 0;
    for (; at + text->unit <= wide->size; at += text->unit) {
        uint32_t code = unit_at(wide->bytes + at, text->unit, text->big_endian);
        if (text->unit == 2 && is_surrogate(code, 0xd800)) {
            if (at + 4 > wide->size)
                break;
            uint32_t low = unit_at(wide->bytes + at + 2, 2, text->big_endian);
            if (is_surrogate(low, 0xdc00)) {
                code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                at += 2;
            }
        }
        bool invalid = code > 0x10ffff || is_surrogate(code, 0xd800) || is_surrogate(code, 0xdc00);
        out = put_utf8(out, invalid ? REPLACEMENT : code);
    }
    memmove(wide->bytes, wide->bytes + at, wide->size - at);
    wide->size -= at;
    return (size_t)(out - start);
}

static size_t normalise_line_ends(text_source *text, uint8_t *bytes, size_t size) {
    if (!text->after_return && !memchr(bytes, '\r', size))
        return size;
    size_t kept = 0;
    bool after_return = text->after_return;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        bytes[kept] = byte == '\r' ? '\n' : byte;
        kept += !(after_return && byte == '\n');
        after_return = byte == '\r';
    }
    text->after_return = after_return;
    return kept;
}

/* Appends to the window what one read gives, which may be nothing. */
static rlcst_status read_more(text_source *text, rlcst_error *error) {
    uint8_t *bytes = text->window + text->end;
    size_t room = text->started && text->unit == 1 ? TEXT_WINDOW_SIZE - text->end : WIDE_SIZE, size;
    rlcst_status status = byte_source_read(&text->bytes, bytes, room, &size, error);
    if (status != RLCST_OK)
        return status;
    text->ended = size == 0;
    if (text->ended && text->wide.size)
        return FAIL_INPUT(error, text_place(text), "the file is truncated within a UTF-%u character",
                          8 * text->unit);
    bool first = !text->started;
    if (first)
        detect_encoding(text, bytes, size);
    text->started = true;
    if (text->unit > 1) {
        buffer_append(&text->wide, bytes, size);
        if (text->wide.failed)
            return fail_memory(error);
        size = convert_wide(text, bytes);
    }
    if (first && size >= 3 && !memcmp(bytes, "\ufeff", 3))
        memmove(bytes, bytes + 3, size -= 3);
    text->end += normalise_line_ends(text, bytes, size);
    return RLCST_OK;
}

size_t text_need(text_source *text, size_t count) {
    while (text->end - text->at < count && !text->ended) {
        memmove(text->window, text->window + text->at, text->end - text->at);
        text->end -= text->at;
        text->at = 0;
        /* A failure is reported at the line where the text stops, which may be ahead of the parser. */
        uint64_t line = text->bytes.place.line;
        for (size_t i = 0; i < text->end; i++)
            text->bytes.place.line += text->window[i] == '\n';
        if (read_more(text, &text->failure) != RLCST_OK)
            text->ended = true;
        text->bytes.place.line = line;
        memset(text->window + text->end, 0, 1 + BUFFER_SLACK);
    }
    return text->end - text->at;
}

size_t blank_size(const char *string) {
    static const char *const unseen[] = {"\u00a0", "\ufeff", "\u200b", "\u202f", "\u2009"};
    uint8_t first = (uint8_t)*string;
    if (first < 128)
        return first == ' ' || first == '\t' || first == '\v' || first == '\f' || first == 0x1a;
    for (size_t i = 0; i < COUNT_OF(unseen); i++)
        if (!strncmp(string, unseen[i], strlen(unseen[i])))
            return strlen(unseen[i]);
    return 0;
}

int text_skip_blanks(text_source *text) {
    for (;;) {
        int next = text_peek(text);
        if (next > ' ' && next < 128)
            return next;
        if (next >= 128)
            text_need(text, 3);
        size_t size = blank_size((const char *)text->window + text->at);
        if (!size)
            return next;
        text->at += size;
    }
}

/* The bytes at hand that come before the line's end. */
static size_t rest_of_line(const text_source *text) {
    const uint8_t *start = text->window + text->at;
    const uint8_t *end = memchr(start, '\n', text->end - text->at);
    return end ? (size_t)(end - start) : text->end - text->at;
}

void text_skip_line(text_source *text) {
    int next;
    while ((next = text_peek(text)) != TEXT_END && next != '\n')
        text->at += rest_of_line(text);
    if (next == '\n') {
        text->at++;
        text->bytes.place.line++;
    }
}

rlcst_status text_take_line(text_source *text, size_t longest, buffer *line, rlcst_error *error) {
    line->size = 0;
    do {
        size_t size = rest_of_line(text);
        if (size > longest - line->size)
            return FAIL_AT(error, RLCST_ERROR_LIMIT, text_place(text),
                           "the line is past the limit of %zu bytes", longest);
        buffer_append(line, text->window + text->at, size);
        if (line->failed)
            return fail_memory(error);
        text->at += size;
    } while (text_peek(text) != TEXT_END && text_peek(text) != '\n');
    text_skip_line(text);
    return RLCST_OK;
}

static void look_for_corruption(text_source *text) {
    for (size_t seen = 0; seen < CHECKSUM_REACH && text_need(text, 1); text->at = text->end)
        seen += text->end - text->at;
}

rlcst_status text_verdict(text_source *text, rlcst_status status, rlcst_error *error) {
    if (status == RLCST_ERROR_INPUT && text->bytes.compression)
        look_for_corruption(text);
    if (text->failure.status == RLCST_OK)
        return status;
    return FAIL(error, text->failure.status, "%s", text->failure.message);
}
