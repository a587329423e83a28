/* Karp-Rabin fingerprints of the prefixes of the text, from which those of all substrings follow (Gagie,
 * Navarro and Prezza, Lemma 7). A prefix that ends in a phrase differs from the one that ends in the phrase's
 * source by a constant times a power of the base, so a fingerprint costs one descent. */
#ifndef GRAMMAR_TEXT_FINGERPRINT_H
#define GRAMMAR_TEXT_FINGERPRINT_H

#include "grammar/text/text.h"

enum { POWER_DIGITS = 8 };

typedef struct fingerprinter {
    const text_grammar *text;
    uint64_t powers[POWER_DIGITS][256]; /* base^(j * 256^i) */
    uint64_t *differences;              /* by phrase: that constant */
    uint64_t *pool_prefixes;            /* of evenly spaced prefixes of the pool */
} fingerprinter;

/* `base` is less than RLCST_FINGERPRINT_PRIME. False if there is no memory; the fingerprinter is freed either
 * way. */
bool fingerprinter_init(fingerprinter *prints, const text_grammar *text, uint64_t base);
void fingerprinter_free(fingerprinter *prints);

/* Of a range that ends within the text. */
uint64_t fingerprint_range(const fingerprinter *prints, uint64_t position, uint64_t length);

/* Of a string and then one more letter; that of the empty string is 0. */
uint64_t fingerprint_append(const fingerprinter *prints, uint64_t fingerprint, uint8_t letter);

#endif
