/* A text at the fewest bits a symbol, for comparing suffixes a word at a time. The symbol 0 is a terminator:
 * it matches nothing, and of two terminators the earlier one is the smaller. The last symbol is one. */
#ifndef RLBWT_CONSTRUCT_SORT_PACKED_TEXT_H
#define RLBWT_CONSTRUCT_SORT_PACKED_TEXT_H

#include "rlbwt/construct/sort/pages.h"

enum { PACKED_MAX_WIDTH = 48 };

/* Symbols fill each word from its top, so words compare as their symbols do. A key is as many whole symbols
 * as fit a word, with zeros after them and after a terminator. */
typedef struct packed_text {
    uint64_t *words;
    uint64_t length;
    unsigned width, key_symbols;
    uint64_t top_bits, other_bits; /* of each symbol of a key */
    pages memory;
} packed_text;

uint64_t packed_text_size(uint64_t length, uint64_t largest);

/* A text of terminators, with room for symbols up to `largest`. */
RLCST_MUST_CHECK bool packed_text_create(packed_text *text, job *work, uint64_t length, uint64_t largest);

void packed_text_free(packed_text *text);

/* The 64 bits from a position on. */
static ALWAYS_INLINE uint64_t packed_text_window(const packed_text *text, uint64_t position) {
    uint64_t bit = position * text->width;
    const uint64_t *word = text->words + bit / 64;
    return word[0] << bit % 64 | word[1] >> 1 >> (63 - bit % 64);
}

static ALWAYS_INLINE void packed_text_prefetch(const packed_text *text, uint64_t position) {
    __builtin_prefetch(text->words + position * text->width / 64);
    __builtin_prefetch(text->words + position * text->width / 64 + 1);
}

static ALWAYS_INLINE uint64_t packed_text_get(const packed_text *text, uint64_t position) {
    return packed_text_window(text, position) >> (64 - text->width);
}

/* The text is read as a cycle, so a terminator comes before its start. */
static ALWAYS_INLINE uint64_t packed_text_before(const packed_text *text, uint64_t position) {
    return LIKELY(position) ? packed_text_get(text, position - 1) : 0;
}

/* Replaces a terminator. */
static ALWAYS_INLINE void packed_text_set(const packed_text *text, uint64_t position, uint64_t symbol) {
    uint64_t bit = position * text->width, at_top = symbol << (64 - text->width);
    text->words[bit / 64] |= at_top >> bit % 64;
    if (bit % 64 + text->width > 64)
        text->words[bit / 64 + 1] |= at_top << (64 - bit % 64);
}

/* The top bit of each terminator among a window's whole symbols. */
static ALWAYS_INLINE uint64_t terminators_in(const packed_text *text, uint64_t window) {
    return ~(((window & text->other_bits) + text->other_bits) | window) & text->top_bits;
}

static ALWAYS_INLINE uint64_t packed_text_key(const packed_text *text, uint64_t position) {
    uint64_t window = packed_text_window(text, position) & (text->top_bits | text->other_bits);
    uint64_t ends = terminators_in(text, window);
    return UNLIKELY(ends) ? window & ~low_mask(highest_bit(ends)) : window;
}

/* The length of the common prefix of two suffixes, or `limit` if that is less. */
static ALWAYS_INLINE uint64_t packed_text_common(const packed_text *text, uint64_t a, uint64_t b,
                                                 uint64_t limit) {
    for (uint64_t shared = 0; shared < limit; shared += text->key_symbols) {
        uint64_t window = packed_text_window(text, a + shared);
        uint64_t stop =
            ((window ^ packed_text_window(text, b + shared)) & (text->top_bits | text->other_bits)) |
            terminators_in(text, window);
        if (stop)
            return min_u64(shared + (63 - highest_bit(stop)) / text->width, limit);
    }
    return limit;
}

/* Numbers the letters that occur from 1 on, in their order. */
typedef struct letter_symbols {
    uint16_t symbol_of[256];
    int16_t letter_of[257]; /* RLCST_TERMINATOR for 0 */
    unsigned count;
} letter_symbols;

letter_symbols letter_symbols_of(const uint64_t counts[256]);

/* Replaces `count` terminators with letters. */
void packed_text_put_letters(const packed_text *text, const letter_symbols *symbols, uint64_t position,
                             const uint8_t *letters, size_t count);

/* Reads up to `most` letters, as far as the next terminator, and returns how many. */
size_t packed_text_letters(const packed_text *text, const letter_symbols *symbols, uint64_t position,
                           size_t most, uint8_t *letters);

#endif
