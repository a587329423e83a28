/* Writing a text that repeats too little for a grammar: one phrase of packed letters. */
#ifndef GRAMMAR_TEXT_PACKER_H
#define GRAMMAR_TEXT_PACKER_H

#include "grammar/text/text.h"
#include "support/spill/bits.h"

typedef struct text_packer {
    bit_writer *out;
    uint64_t length, position;
    unsigned width;
    uint8_t codes[TEXT_MAX_LETTERS];
} text_packer;

void text_packer_begin(text_packer *packer, text_alphabet alphabet, uint64_t length, bit_writer *out);

/* Adds the letters from `position` on. Positions that were left out get code 0. */
void text_packer_add(text_packer *packer, uint64_t position, const uint8_t *letters, size_t count);
void text_packer_end(text_packer *packer);

#endif
