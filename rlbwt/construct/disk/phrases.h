/* Cutting a text into phrases, and finding those that repeat. */
#ifndef RLBWT_CONSTRUCT_DISK_PHRASES_H
#define RLBWT_CONSTRUCT_DISK_PHRASES_H

#include "rlbwt/construct/disk/text.h"
#include "support/spill/tuples.h"

/* A phrase starts where a segment or a trigger does, and owns the positions up to the next start. It also has
 * the symbol before its start, and the trigger after its own positions.
 *
 * Its model is a phrase with the same symbols, which is its own model. The models are the dictionary. A
 * phrase with a terminator equals no other, and no result depends on equal phrases having one model. */
typedef struct text_phrase {
    uint64_t model; /* where that starts */
    uint64_t start, owned;
} text_phrase;

typedef struct cutting {
    unsigned window;  /* of a trigger, at most the symbols of a key */
    unsigned spacing; /* one window in so many is a trigger */
    bool collides;    /* for tests: all phrases get one hash */
} cutting;

/* Makes a list of the phrases, in text order. */
RLCST_MUST_CHECK bool disk_phrases_find(const disk_text *text, cutting how, tuples *phrases);

#endif
