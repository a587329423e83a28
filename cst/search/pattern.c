#include "cst/search/pattern.h"

#include "support/base/memory.h"

/* alphabet_fold for DNA, without branches, so that the compiler folds a vector of letters at a time. */
static bool fold_dna(uint8_t *restrict letters, const char *restrict pattern, size_t length) {
    uint8_t all_match = 1;
    for (size_t i = 0; i < length; i++) {
        uint8_t upper = (uint8_t)(pattern[i] & ~('a' - 'A'));
        upper = (uint8_t)(upper - (upper == 'U'));
        uint8_t matches = (uint8_t)((upper == 'A') + (upper == 'C') + (upper == 'G') + (upper == 'T'));
        letters[i] = (uint8_t)(upper & -matches);
        all_match &= matches;
    }
    return all_match;
}

bool pattern_fold_into(uint8_t *letters, rlcst_alphabet alphabet, const char *pattern, size_t length) {
    if (alphabet == RLCST_ALPHABET_DNA)
        return fold_dna(letters, pattern, length);
    for (size_t i = 0; i < length; i++)
        letters[i] = (uint8_t)alphabet_fold(alphabet, (uint8_t)pattern[i]);
    return true;
}

bool pattern_restore_codes(uint8_t *letters, const char *pattern, size_t length) {
    bool any = false;
    for (size_t i = 0; i < length; i++) {
        uint8_t code = (uint8_t)alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)pattern[i]);
        if (alphabet_is_ambiguous(code)) {
            letters[i] = code;
            any = true;
        }
    }
    return any;
}

bool pattern_fold(folded_pattern *folded, rlcst_alphabet alphabet, const char *pattern, size_t length) {
    folded->letters = length <= PATTERN_INLINE_SIZE ? folded->room : memory_array(length, 1);
    if (!folded->letters)
        return false;
    folded->unmatched = !pattern_fold_into(folded->letters, alphabet, pattern, length);
    return true;
}

void pattern_free(folded_pattern *folded) {
    if (folded->letters != folded->room)
        free(folded->letters);
}
