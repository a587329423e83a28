/* How the letters of input and of patterns become letters of the text. */
#ifndef SUPPORT_SEQUENCE_ALPHABET_H
#define SUPPORT_SEQUENCE_ALPHABET_H

#include <rlcst/index.h>

/* The text's letter for a byte, or RLCST_NO_LETTER if it matches nothing. DNA is the bytes "ACGT". */
static inline int alphabet_fold(rlcst_alphabet alphabet, uint8_t byte) {
    if (alphabet == RLCST_ALPHABET_BYTES)
        return byte;
    int upper = byte >= 'a' && byte <= 'z' ? byte - ('a' - 'A') : byte;
    if (alphabet != RLCST_ALPHABET_DNA || upper == 'A' || upper == 'C' || upper == 'G' || upper == 'T')
        return upper;
    return upper == 'U' ? 'T' : RLCST_NO_LETTER;
}

/* The complement of a base or an IUPAC code, in upper case. Any other letter is its own. */
static inline int alphabet_complement(uint8_t byte) {
    int upper = alphabet_fold(RLCST_ALPHABET_LITERAL, byte);
    return upper >= 'A' && upper <= 'Z' ? "TVGHEFCDIJMLKNOPQYSAUBWXRZ"[upper - 'A'] : upper;
}

#endif
