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

/* The bases that an upper-case IUPAC code stands for, as the bits 1, 2, 4 and 8 for A, C, G and T; 0 for any
 * other byte. */
static inline unsigned alphabet_bases(uint8_t code) {
    static const uint8_t bases[UINT8_MAX + 1] = {
        ['A'] = 1, ['C'] = 2, ['M'] = 3,  ['G'] = 4,  ['R'] = 5,  ['S'] = 6,  ['V'] = 7,  ['T'] = 8,
        ['U'] = 8, ['W'] = 9, ['Y'] = 10, ['H'] = 11, ['K'] = 12, ['D'] = 13, ['B'] = 14, ['N'] = 15};
    return bases[code];
}

/* Whether such a code stands for several bases. */
static inline bool alphabet_is_ambiguous(uint8_t code) {
    return (alphabet_bases(code) & (alphabet_bases(code) - 1)) != 0;
}

/* The complement of a base or an IUPAC code, in upper case. Any other letter is its own. */
static inline int alphabet_complement(uint8_t byte) {
    int upper = alphabet_fold(RLCST_ALPHABET_LITERAL, byte);
    return upper >= 'A' && upper <= 'Z' ? "TVGHEFCDIJMLKNOPQYSAUBWXRZ"[upper - 'A'] : upper;
}

#endif
