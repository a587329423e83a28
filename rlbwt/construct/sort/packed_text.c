#include "rlbwt/construct/sort/packed_text.h"

uint64_t packed_text_size(uint64_t length, uint64_t largest) {
    return divide_up(length * bit_width(largest | 1), 8);
}

bool packed_text_create(packed_text *text, job *work, uint64_t length, uint64_t largest) {
    unsigned width = bit_width(largest | 1);
    assert(width <= PACKED_MAX_WIDTH);
    *text = (packed_text){.length = length, .width = width, .key_symbols = BITS_MAX_WIDTH / width};
    for (unsigned i = 1; i <= text->key_symbols; i++) {
        text->top_bits |= (uint64_t)1 << (width - 1) << (64 - i * width);
        text->other_bits |= low_mask(width - 1) << (64 - i * width);
    }
    text->bytes = pages_create(&text->memory, work, packed_text_size(length, largest), 1);
    return text->bytes;
}

void packed_text_free(packed_text *text) {
    pages_free(&text->memory);
    text->bytes = NULL;
}

letter_symbols letter_symbols_of(const uint64_t counts[256]) {
    letter_symbols symbols = {.letter_of = {RLCST_TERMINATOR}};
    for (int16_t letter = 0; letter < 256; letter++)
        if (counts[letter]) {
            symbols.symbol_of[letter] = (uint16_t)++symbols.count;
            symbols.letter_of[symbols.count] = letter;
        }
    return symbols;
}

/* A key's worth of letters is gathered first, so that few writes wait for the one before. */
void packed_text_put_letters(const packed_text *text, const letter_symbols *symbols, uint64_t position,
                             const uint8_t *letters, size_t count) {
    unsigned width = text->width;
    for (size_t done = 0; done < count;) {
        uint64_t first = position + done, key = 0, end = min_u64(done + text->key_symbols, count);
        for (unsigned shift = 64 - width; done < end; done++, shift -= width)
            key |= (uint64_t)symbols->symbol_of[letters[done]] << shift;
        packed_text_put_key(text, first, key);
    }
}

size_t packed_text_letters(const packed_text *text, const letter_symbols *symbols, uint64_t position,
                           size_t most, uint8_t *letters) {
    unsigned width = text->width;
    for (size_t done = 0; done < most;) {
        uint64_t window = packed_text_window(text, position + done);
        for (size_t end = min_u64(done + text->key_symbols, most); done < end; done++, window <<= width) {
            if (window >> (64 - width) == 0)
                return done;
            letters[done] = (uint8_t)symbols->letter_of[window >> (64 - width)];
        }
    }
    return most;
}
