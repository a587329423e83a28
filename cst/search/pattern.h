/* A pattern folded into the letters of the text. */
#ifndef CST_SEARCH_PATTERN_H
#define CST_SEARCH_PATTERN_H

#include "support/base/error.h"
#include "support/sequence/alphabet.h"

enum {
    PATTERN_INLINE_SIZE = 1024,
    POSITION_BATCH = 512, /* the positions that a callback gets at a time */
    /* What a byte that matches nothing in DNA folds to. No DNA text holds it. */
    UNMATCHED_LETTER = 0,
};

/* Not to be copied: `letters` may point into it. */
typedef struct folded_pattern {
    uint8_t *letters;
    bool unmatched; /* some letter matches nothing */
    uint8_t room[PATTERN_INLINE_SIZE];
} folded_pattern;

/* A letter from a caller as the text has it, or RLCST_NO_LETTER. A plain char holds the upper bytes as
 * negative numbers, but two of those have other meanings. */
static inline int pattern_fold_letter(rlcst_alphabet alphabet, int letter) {
    if (letter < INT8_MIN || letter > UINT8_MAX || letter == RLCST_TERMINATOR || letter == RLCST_NO_LETTER)
        return RLCST_NO_LETTER;
    return alphabet_fold(alphabet, (uint8_t)letter);
}

/* Writes the folded letters, and returns whether all of them can match. */
bool pattern_fold_into(uint8_t *letters, rlcst_alphabet alphabet, const char *pattern, size_t length);

/* Puts the IUPAC codes of a DNA pattern back among its folded letters, and returns whether it has any. */
bool pattern_restore_codes(uint8_t *letters, const char *pattern, size_t length);

/* False if there is no memory; nothing is then to be freed. */
bool pattern_fold(folded_pattern *folded, rlcst_alphabet alphabet, const char *pattern, size_t length);
void pattern_free(folded_pattern *folded);

#endif
