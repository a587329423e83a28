/* libdivsufsort sorts bytes, and a text has up to 256 letters and a terminator for each segment. So it sorts
 * a spelling of the text that keeps the order, and the rows of the extra bytes are dropped afterwards. */
#include "rlbwt/construct/sort/suffix_sort.h"

#include <divsufsort.h>
#include <divsufsort64.h>

enum { PREFETCH_ROWS = 32 };

/* A terminator is spelt as a zero and its segment's number, high byte first. To keep zero free, the letters
 * below `shared` move up by one, so that shared - 1 and `shared` meet in one code. If both occur, an extra
 * byte tells them apart. */
typedef struct spelling {
    unsigned digits, shared;
    bool escapes;
    uint64_t length;
} spelling;

static unsigned number_digits(uint64_t segments, sort_options options) {
    return options.ordered_terminators && segments ? (bit_width(segments - 1) + 7) / 8 : 0;
}

static bool has_zero_letter(const plain_text *text) {
    for (size_t segment = 0; segment < text->segments; segment++) {
        uint64_t start = plain_text_start(text, segment);
        if (memchr(text->symbols.bytes + start, 0, text->ends[segment] - start))
            return true;
    }
    return false;
}

static spelling choose_spelling(const plain_text *text, sort_options options) {
    spelling chosen = {.digits = number_digits(text->segments, options)};
    chosen.length = text->symbols.size + chosen.digits * text->segments;
    if (!has_zero_letter(text))
        return chosen;
    uint64_t counts[256] = {0}, fewest = UINT64_MAX;
    for (uint64_t i = 0; i < text->symbols.size; i++)
        counts[text->symbols.bytes[i]]++;
    counts[0] -= text->segments;
    for (unsigned letter = 1; letter < 256; letter++) {
        uint64_t escapes = counts[letter - 1] && counts[letter] ? counts[letter - 1] + counts[letter] : 0;
        if (escapes < fewest) {
            fewest = escapes;
            chosen.shared = letter;
        }
    }
    chosen.escapes = fewest > 0;
    chosen.length += fewest;
    return chosen;
}

/* These two write from `at` on, and return where they stopped. */
static uint64_t spell_letters(const spelling *how, const uint8_t *letters, uint64_t count, uint8_t *out,
                              bit_vector *extra, uint64_t at) {
    if (!how->shared) {
        memcpy(out + at, letters, count);
        return at + count;
    }
    for (uint64_t i = 0; i < count; i++) {
        unsigned code = letters[i] + (letters[i] < how->shared ? 1U : 0U);
        out[at++] = (uint8_t)code;
        if (how->escapes && code == how->shared) {
            bit_vector_set(extra, at);
            out[at++] = letters[i];
        }
    }
    return at;
}

static uint64_t spell_terminator(const spelling *how, uint64_t segment, uint8_t *out, bit_vector *extra,
                                 uint64_t at) {
    out[at++] = 0;
    for (unsigned digit = how->digits; digit-- > 0;) {
        bit_vector_set(extra, at);
        out[at++] = (uint8_t)(segment >> (8 * digit));
    }
    return at;
}

static void spell_text(const spelling *how, const plain_text *text, uint8_t *out, bit_vector *extra) {
    for (uint64_t segment = 0, at = 0; segment < text->segments; segment++) {
        uint64_t start = plain_text_start(text, segment);
        at = spell_letters(how, text->symbols.bytes + start, text->ends[segment] - start, out, extra, at);
        at = spell_terminator(how, segment, out, extra, at);
    }
    bit_vector_finish(extra, how->length);
}

static offsets sort_bytes(const uint8_t *bytes, uint64_t length, bool wide) {
    offsets sa = offsets_create(length, wide || length >= INT32_MAX);
    if (sa.items && (sa.wide ? divsufsort64(bytes, sa.items, (int64_t)length)
                             : divsufsort(bytes, sa.items, (int32_t)length)) != 0) {
        free(sa.items);
        sa.items = NULL;
    }
    return sa;
}

static void drop_extra_rows(offsets sa, uint64_t length, const bit_vector *extra) {
    for (uint64_t row = 0, kept = 0; row < length; row++) {
        if (row + PREFETCH_ROWS < length)
            bit_vector_prefetch(extra, offsets_get(sa, row + PREFETCH_ROWS));
        uint64_t at = offsets_get(sa, row);
        if (!bit_vector_get(extra, at))
            offsets_set(sa, kept++, at - bit_vector_rank(extra, at));
    }
}

offsets suffix_sort(const plain_text *text, sort_options options) {
    spelling how = choose_spelling(text, options);
    if (!how.digits && !how.shared)
        return sort_bytes(text->symbols.bytes, how.length, options.wide);
    uint8_t *spelt = memory_array(how.length, 1);
    bit_vector *extra = bit_vector_create(how.length);
    offsets sa = {0};
    if (spelt && extra) {
        spell_text(&how, text, spelt, extra);
        sa = sort_bytes(spelt, how.length, options.wide);
    }
    if (sa.items && how.length > text->symbols.size)
        drop_extra_rows(sa, how.length, extra);
    free(spelt);
    free(extra);
    return sa;
}

uint64_t suffix_sort_memory(uint64_t length, uint64_t segments, sort_options options) {
    /* The rarest two neighbours among 256 letters make up at most 1 in 128. */
    uint64_t spelt = length + length / 128 + number_digits(segments, options) * segments;
    return spelt * (1 + offset_size(options.wide || spelt >= INT32_MAX)) + bit_vector_size(spelt);
}
