/* Telling DNA from protein by their letters. About a third of a protein's are no IUPAC code for bases. N, X
 * and gaps occur in both and count for neither, so no amount of them changes the verdict. */
#ifndef CST_BUILD_CENSUS_H
#define CST_BUILD_CENSUS_H

#include "support/io/letters.h"

typedef struct census {
    uint64_t bases;     /* A, C, G, T, U */
    uint64_t ambiguous; /* the other IUPAC codes but N */
    uint64_t amino;     /* letters that only proteins have */
    uint64_t gaps;
    unsigned bases_seen; /* their LETTER_BITs, as far as census_add has met them */
} census;

#define LETTER_BIT(letter) (1U << ((letter) - 'A'))

static inline void census_add(census *counts, uint8_t byte, uint64_t times) {
    const unsigned bases =
        LETTER_BIT('A') | LETTER_BIT('C') | LETTER_BIT('G') | LETTER_BIT('T') | LETTER_BIT('U');
    const unsigned unknown = LETTER_BIT('N') | LETTER_BIT('X');
    const unsigned amino = LETTER_BIT('E') | LETTER_BIT('F') | LETTER_BIT('I') | LETTER_BIT('J') |
                           LETTER_BIT('L') | LETTER_BIT('O') | LETTER_BIT('P') | LETTER_BIT('Q') |
                           LETTER_BIT('Z');
    unsigned bit = is_letter(byte) ? LETTER_BIT(byte & ~CASE_BIT) : 0;
    counts->bases += bit & bases ? times : 0;
    counts->bases_seen |= bit & bases;
    counts->ambiguous += bit & ~(bases | unknown | amino) ? times : 0;
    counts->amino += bit & amino ? times : 0;
    counts->gaps += is_gap(byte) ? times : 0;
}

static inline uint64_t census_telling(const census *counts) {
    return counts->bases + counts->ambiguous + counts->amino;
}

static inline bool census_suggests_protein(const census *counts) {
    return counts->amino * 10 > census_telling(counts);
}

static inline bool census_is_mostly_bases(const census *counts) {
    return counts->bases * 10 >= census_telling(counts) * 9;
}

/* To contradict its collection, a record needs more evidence than a stray letter, a short peptide or a
 * linker of G and A gives. */
static inline bool census_proves_protein(const census *counts) {
    return counts->amino >= 3 && census_suggests_protein(counts);
}

static inline bool census_proves_dna(const census *counts) {
    return counts->bases >= 10 && count_bits(counts->bases_seen) >= 3 &&
           counts->amino * 100 < counts->bases && census_is_mostly_bases(counts);
}

#endif
