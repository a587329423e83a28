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

/* The same in the letter's own case. It takes U for T, as samtools does. */
static inline char alphabet_complement_cased(char letter) {
    int upper = alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)letter);
    int other = alphabet_complement((uint8_t)(upper == 'U' ? 'T' : upper));
    return (char)(other + ((uint8_t)letter - upper));
}

static inline void alphabet_reverse_complement(char *letters, size_t size) {
    for (size_t left = 0, right = size; left < right--; left++) {
        char letter = alphabet_complement_cased(letters[left]);
        letters[left] = alphabet_complement_cased(letters[right]);
        letters[right] = letter;
    }
}

/* How many of the first letters are bases or IUPAC codes, in either case. */
static inline size_t alphabet_leading_codes(const char *letters, size_t length) {
    size_t count = 0;
    while (count < length &&
           alphabet_bases((uint8_t)alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)letters[count])))
        count++;
    return count;
}

#endif
