/* Segments held whole, each followed by a zero byte for its terminator. Letters may be zero too, so only the
 * list of ends tells the two apart. */
#ifndef RLBWT_CONSTRUCT_SORT_PLAIN_TEXT_H
#define RLBWT_CONSTRUCT_SORT_PLAIN_TEXT_H

#include "support/base/buffer.h"
#include "support/succinct/bit_vector.h"

#include <rlcst/core.h>

/* Starts zeroed. */
typedef struct plain_text {
    buffer symbols;
    uint64_t *ends; /* the positions of the terminators */
    size_t segments, capacity;
} plain_text;

/* Both are false if there is no memory. */
bool plain_text_add(plain_text *text, const uint8_t *letters, size_t length);
bool plain_text_terminate(plain_text *text);

void plain_text_free(plain_text *text);

static inline uint64_t plain_text_start(const plain_text *text, size_t segment) {
    return segment ? text->ends[segment - 1] + 1 : 0;
}

static inline uint64_t plain_text_segment_length(const plain_text *text, size_t segment) {
    return text->ends[segment] - plain_text_start(text, segment);
}

static inline uint64_t plain_text_memory(const plain_text *text) {
    return text->symbols.size + text->segments * sizeof *text->ends;
}

/* A finished text that can be read from any position. The rank of a position in `ends` is its segment. */
typedef struct marked_text {
    const uint8_t *symbols;
    bit_vector *ends;
} marked_text;

/* The caller frees `ends`, which is NULL if there is no memory. */
marked_text plain_text_mark(const plain_text *text);

/* RLCST_TERMINATOR at the start of a segment. */
static ALWAYS_INLINE int letter_before(marked_text text, uint64_t position) {
    if (UNLIKELY(position == 0))
        return RLCST_TERMINATOR;
    int letter = text.symbols[position - 1];
    return UNLIKELY(letter == 0) && bit_vector_get(text.ends, position - 1) ? RLCST_TERMINATOR : letter;
}

/* The length of the common prefix of two suffixes. A terminator matches nothing. */
static inline uint64_t common_letters(marked_text text, uint64_t a, uint64_t b) {
    for (uint64_t shared = 0;; shared++) {
        uint64_t stop;
        for (;; shared += 8) {
            uint64_t word = load_u64(text.symbols + a + shared);
            uint64_t first_zero = (word - 0x0101010101010101U) & ~word & 0x8080808080808080U;
            stop = (word ^ load_u64(text.symbols + b + shared)) | first_zero;
            if (stop)
                break;
        }
        shared += lowest_bit(stop) / 8;
        if (text.symbols[a + shared] != text.symbols[b + shared] || bit_vector_get(text.ends, a + shared) ||
            bit_vector_get(text.ends, b + shared))
            return shared;
    }
}

#endif
