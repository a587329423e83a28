/* The text's phrases while they are made: finding them in a parse, and shortening their chains of pointers.
 */
#ifndef GRAMMAR_TEXT_PHRASES_H
#define GRAMMAR_TEXT_PHRASES_H

#include "grammar/parse/parse.h"
#include "support/spill/bits.h"

/* It ends where the next one starts. */
typedef struct phrase {
    uint64_t start;
    uint64_t source; /* twice a position in the text; or twice one in the pool, plus 1 */
} phrase;

static inline bool phrase_is_pooled(phrase at) {
    return at.source % 2;
}

/* Whether `next` goes on where `last` leaves off, so that one phrase serves for both. */
static inline bool phrase_continues(phrase last, phrase next) {
    return last.source + 2 * (next.start - last.start) == next.source;
}

typedef struct phrase_list {
    spill_list phrases;
    spill_list pool; /* the bytes of packed codes */
    uint64_t length, pool_count;
    unsigned width; /* of a code */
} phrase_list;

/* Fills the lists, which are empty, and counts the pool. `codes` has a byte for each label. */
RLCST_MUST_CHECK bool phrases_find(const parse *parsed, spill_list *codes, phrase_list *text);

/* Points each copy at what its source copies, for as long as all its letters lie in one phrase. */
RLCST_MUST_CHECK bool phrases_resolve(phrase_list *text);

#endif
