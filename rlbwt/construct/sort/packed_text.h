/* A text at the fewest bits a symbol, for comparing suffixes a word at a time. The symbol 0 is a terminator:
 * it matches nothing, and of two terminators the earlier one is the smaller. The last symbol is one. */
#ifndef RLBWT_CONSTRUCT_SORT_PACKED_TEXT_H
#define RLBWT_CONSTRUCT_SORT_PACKED_TEXT_H

#include "rlbwt/construct/sort/pages.h"

enum { PACKED_MAX_WIDTH = 48 };

/* Symbols fill each byte from its top, so big-endian words compare as their symbols do. A key is as many
 * whole symbols as one load holds at any position, with zeros after them and after a terminator. */
typedef struct packed_text {
    uint8_t *bytes;
    uint64_t length;
    unsigned width, key_symbols;
    uint64_t top_bits, other_bits; /* of each symbol of a key */
    pages memory;
} packed_text;

uint64_t packed_text_size(uint64_t length, uint64_t largest);

/* A text of terminators, with room for symbols up to `largest`. */
RLCST_MUST_CHECK bool packed_text_create(packed_text *text, job *work, uint64_t length, uint64_t largest);

void packed_text_free(packed_text *text);

/* At least BITS_MAX_WIDTH bits from `bit` on, at the top of a word. */
static ALWAYS_INLINE uint64_t bits_from(const uint8_t *bytes, uint64_t bit) {
    return __builtin_bswap64(load_u64(bytes + bit / 8)) << bit % 8;
}

static ALWAYS_INLINE uint64_t packed_text_window(const packed_text *text, uint64_t position) {
    return bits_from(text->bytes, position * text->width);
}

static ALWAYS_INLINE const uint8_t *packed_text_at(const packed_text *text, uint64_t position) {
    return text->bytes + position * text->width / 8;
}

static ALWAYS_INLINE void packed_text_prefetch(const packed_text *text, uint64_t position) {
    __builtin_prefetch(packed_text_at(text, position));
    __builtin_prefetch(packed_text_at(text, position) + 2 * sizeof(uint64_t));
}

static ALWAYS_INLINE uint64_t packed_text_get(const packed_text *text, uint64_t position) {
    return packed_text_window(text, position) >> (64 - text->width);
}

/* The text is read as a cycle, so a terminator comes before its start. */
static ALWAYS_INLINE uint64_t packed_text_before(const packed_text *text, uint64_t position) {
    return LIKELY(position) ? packed_text_get(text, position - 1) : 0;
}

/* Both replace terminators, with a key's symbols or with one. */
static ALWAYS_INLINE void packed_text_put_key(const packed_text *text, uint64_t position, uint64_t key) {
    uint64_t bit = position * text->width;
    store_u64(text->bytes + bit / 8, load_u64(text->bytes + bit / 8) | __builtin_bswap64(key >> bit % 8));
}

static ALWAYS_INLINE void packed_text_set(const packed_text *text, uint64_t position, uint64_t symbol) {
    packed_text_put_key(text, position, symbol << (64 - text->width));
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

/* The same but faster, where one of the suffixes has no terminator within `limit`. */
static ALWAYS_INLINE uint64_t packed_text_equal(const packed_text *text, uint64_t a, uint64_t b,
                                                uint32_t limit) {
    enum { STEP = 7 };
    const uint8_t *from_a = packed_text_at(text, a), *from_b = packed_text_at(text, b);
    uint64_t bit_a = a * text->width % 8, bit_b = b * text->width % 8;
    for (uint32_t byte = 0; 8 * byte < limit * text->width; byte += STEP) {
        uint64_t differing =
            (bits_from(from_a + byte, bit_a) ^ bits_from(from_b + byte, bit_b)) >> (64 - 8 * STEP);
        if (differing)
            return min_u64((8 * (byte + STEP) - 1 - highest_bit(differing)) / text->width, limit);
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
