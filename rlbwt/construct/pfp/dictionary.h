/* The distinct phrases of a parse, numbered in order of first appearance. A hash only says where to look:
 * phrases are equal when their letters and flags are. */
#ifndef RLBWT_CONSTRUCT_PFP_DICTIONARY_H
#define RLBWT_CONSTRUCT_PFP_DICTIONARY_H

#include "rlbwt/construct/sort/plain_text.h"

/* A phrase opens its segment or starts with a trigger, and closes its segment or ends with a trigger. */
enum { PHRASE_OPENS = 1, PHRASE_CLOSES = 2 };

#define PFP_NO_PHRASE UINT32_MAX

typedef struct phrase {
    const uint8_t *letters;
    uint64_t length;
    unsigned flags;
} phrase;

/* Starts zeroed. Any number of threads may look phrases up while none is added. */
typedef struct pfp_dictionary {
    plain_text text; /* a segment for each phrase */
    buffer flags;
    uint64_t *slots; /* a hash above a phrase's number plus one, or 0 */
    uint64_t slot_count;
} pfp_dictionary;

static inline phrase pfp_dictionary_get(const pfp_dictionary *phrases, uint64_t number) {
    return (phrase){phrases->text.symbols.bytes + plain_text_start(&phrases->text, number),
                    plain_text_segment_length(&phrases->text, number), phrases->flags.bytes[number]};
}

/* Whether there is a phrase of that number, and it is `wanted`. */
static inline bool pfp_dictionary_holds(const pfp_dictionary *phrases, uint64_t number, phrase wanted) {
    if (number >= phrases->text.segments)
        return false;
    phrase held = pfp_dictionary_get(phrases, number);
    return held.length == wanted.length && held.flags == wanted.flags &&
           memcmp(held.letters, wanted.letters, wanted.length) == 0;
}

/* The letters from the start of a phrase to the start of what follows it. Neighbours share a trigger. */
static inline uint64_t phrase_advance(phrase of, unsigned window) {
    return of.flags & PHRASE_CLOSES ? of.length : of.length - window;
}

uint32_t phrase_hash(phrase of);

/* Both give the phrase's number, or else PFP_NO_PHRASE: the first if it is absent, and the second, which adds
 * it then, if there is no memory. */
uint32_t pfp_dictionary_find(const pfp_dictionary *phrases, phrase wanted, uint32_t hash);
uint32_t pfp_dictionary_add(pfp_dictionary *phrases, phrase wanted, uint32_t hash);

static ALWAYS_INLINE void pfp_dictionary_prefetch(const pfp_dictionary *phrases, uint32_t hash) {
    if (phrases->slots)
        __builtin_prefetch(phrases->slots + (hash & (phrases->slot_count - 1)));
}

/* Releases the hash table. Phrases can still be read, but no longer found or added. */
void pfp_dictionary_seal(pfp_dictionary *phrases);

void pfp_dictionary_free(pfp_dictionary *phrases);

#endif
