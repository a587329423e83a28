/* The text as its grammar's parse tree, pruned: each rule is spelled out where it first occurs, and is a
 * pointer to that place ever after. So the text is a list of phrases, each a copy of earlier text or of
 * packed letters. Following a pointer goes at least one level down the grammar, and neighbours that point to
 * neighbours are one phrase. */
#ifndef GRAMMAR_TEXT_TEXT_H
#define GRAMMAR_TEXT_TEXT_H

#include "grammar/parse/parse.h"
#include "support/base/error.h"
#include "support/succinct/packed.h"

enum { TEXT_MAX_LETTERS = 256 };

/* A view of a section; it owns nothing. */
typedef struct text_grammar {
    uint64_t length, phrase_count;
    packed pool; /* codes of letters */
    /* The start and the source of each phrase in turn, and then `length`. A source below pool.count is in the
     * pool; the others are text positions plus pool.count. */
    packed phrases;
    packed directory; /* the phrase of every 2^shift-th position */
    unsigned shift;
    uint8_t letters[TEXT_MAX_LETTERS]; /* by code */
    uint32_t quartets[256];            /* the letters of each byte of 2-bit codes */
} text_grammar;

/* The letters that codes stand for. */
typedef struct text_alphabet {
    const uint8_t *letters;
    unsigned count;
} text_alphabet;

/* Codes of two bits have the fastest way to be unpacked, so none is narrower. */
static inline unsigned text_code_width(text_alphabet alphabet) {
    return alphabet.count <= 4 ? 2 : bit_width(alphabet.count - 1);
}

/* Writes the section for a parse into an empty list of bytes. `codes` has a byte for each label: its letter's
 * code. */
RLCST_MUST_CHECK bool text_grammar_build(const parse *parsed, spill_list *codes, text_alphabet alphabet,
                                         spill_list *section);

/* With `check`, no content of `in` can make a later call read out of bounds or loop. */
RLCST_MUST_CHECK rlcst_status text_grammar_open(text_grammar *text, span in, bool check, rlcst_error *error);

/* Positions are below the length, and ranges end within it. */
uint8_t text_letter(const text_grammar *text, uint64_t position);
void text_extract(const text_grammar *text, uint64_t position, size_t length, uint8_t *letters);

/* Brings in what reading the letters at some positions will need, with the cache misses overlapped. Those
 * past the end are passed over. */
enum { TEXT_MOST_PREFETCHED = 32 };
void text_prefetch(const text_grammar *text, const uint64_t *positions, size_t count);

/* How many of the last of `length` letters stand just before `end` in the text; `length` is at most `end`. */
size_t text_common_suffix(const text_grammar *text, uint64_t end, const uint8_t *letters, size_t length);

/* ---- Phrases ---- */

static inline uint64_t phrase_start(const text_grammar *text, uint64_t number) {
    return packed_get(&text->phrases, 2 * number);
}

static inline uint64_t phrase_source(const text_grammar *text, uint64_t number) {
    return packed_get(&text->phrases, 2 * number + 1);
}

static inline uint64_t text_phrase_of(const text_grammar *text, uint64_t position) {
    uint64_t number = packed_get(&text->directory, position >> text->shift);
    uint64_t left = packed_get(&text->directory, (position >> text->shift) + 1) - number + 1;
    for (; left > 1; left -= left / 2)
        number += phrase_start(text, number + left / 2) <= position ? left / 2 : 0;
    return number;
}

#endif
