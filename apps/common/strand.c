/* Folds and complements through tables. A letter that matches nothing in DNA becomes N. */
#include "apps/common/strand.h"

#include "support/sequence/alphabet.h"

#include <rlcst/search.h>
#include <string.h>

/* The one of T and U that an index of nucleotides has; 0 if it has both, or holds something else. */
static char fourth_base(const rlcst_index *index) {
    uint64_t t = rlcst_count(index, "T", 1), u = rlcst_count(index, "U", 1);
    uint64_t letters = rlcst_length(index) - rlcst_segment_count(index), others = letters - t - u;
    for (const char *base = "ACGN"; *base; base++)
        others -= rlcst_count(index, base, 1);
    if ((t > 0 && u > 0) || others > letters / 10)
        return 0;
    return u > 0 ? 'U' : 'T';
}

/* As in MUMmer, whatever is no IUPAC code becomes N. */
static int complement_of(int letter) {
    return letter > 0 && strchr("ACGTMRWSYKVHDB", letter) ? alphabet_complement((uint8_t)letter) : 'N';
}

void strand_tables_init(strand_tables *tables, const rlcst_index *index, bool accept_rna) {
    rlcst_alphabet alphabet = rlcst_alphabet_of(index);
    int fourth = accept_rna && alphabet == RLCST_ALPHABET_LITERAL ? fourth_base(index) : 0;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        int letter = alphabet_fold(alphabet, (uint8_t)byte);
        if (letter == RLCST_NO_LETTER)
            letter = 'N';
        if (fourth && letter == 'U')
            letter = 'T';
        int complement = complement_of(letter);
        tables->forward[byte] = (char)(fourth && letter == 'T' ? fourth : letter);
        tables->reverse[byte] = (char)(fourth && complement == 'T' ? fourth : complement);
    }
}

void strand_copy(const strand_tables *tables, const rlcst_pattern *query, bool reverse, uint64_t offset,
                 uint64_t length, char *letters) {
    const uint8_t *bytes = (const uint8_t *)query->letters;
    uint64_t last = query->length - 1 - offset;
    if (reverse)
        for (uint64_t i = 0; i < length; i++)
            letters[i] = tables->reverse[bytes[last - i]];
    else
        for (uint64_t i = 0; i < length; i++)
            letters[i] = tables->forward[bytes[offset + i]];
}
