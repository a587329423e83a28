/* The distinct phrases of a parse, numbered in order of first appearance. A hash only says where to look:
 * phrases are equal when their letters and flags are. Lengths and positions are in bytes here. */
#ifndef RLBWT_CONSTRUCT_PFP_DICTIONARY_H
#define RLBWT_CONSTRUCT_PFP_DICTIONARY_H

#include "rlbwt/construct/sort/pages.h"

/* A phrase opens its segment or starts with a trigger, and closes its segment or ends with a trigger. */
enum { PHRASE_OPENS = 1, PHRASE_CLOSES = 2, PHRASE_FLAG_BITS = 2 };

#define PFP_NO_PHRASE UINT32_MAX

typedef struct phrase {
    const uint8_t *letters;
    uint64_t length;
    unsigned flags;
} phrase;

/* Starts zeroed but for its first two fields. Any number of threads may look phrases up while none is added.
 */
typedef struct pfp_dictionary {
    job *work;
    unsigned letter_size;
    uint64_t count, symbols;
    pages letters; /* those of each phrase, and one more that stands for its terminator */
    pages starts;  /* words: where each phrase starts, above its flags, and then where the next one would */
    pages slots;   /* words: a hash above a phrase's number plus one, or 0 */
    uint64_t slot_count;
} pfp_dictionary;

static inline const uint64_t *pfp_dictionary_starts(const pfp_dictionary *phrases, uint64_t number) {
    return (const uint64_t *)phrases->starts.bytes + number;
}

static inline uint64_t pfp_dictionary_start(const pfp_dictionary *phrases, uint64_t number) {
    return *pfp_dictionary_starts(phrases, number) >> PHRASE_FLAG_BITS;
}

static inline phrase pfp_dictionary_get(const pfp_dictionary *phrases, uint64_t number) {
    uint64_t start = pfp_dictionary_start(phrases, number);
    return (phrase){(const uint8_t *)phrases->letters.bytes + start,
                    pfp_dictionary_start(phrases, number + 1) - start - phrases->letter_size,
                    (unsigned)(*pfp_dictionary_starts(phrases, number) & low_mask(PHRASE_FLAG_BITS))};
}

/* Whether there is a phrase of that number, and it is `wanted`. */
static inline bool pfp_dictionary_holds(const pfp_dictionary *phrases, uint64_t number, phrase wanted) {
    if (number >= phrases->count)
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

enum { PFP_LOOKUPS = 32 };

/* Gives the numbers of up to PFP_LOOKUPS phrases, with their cache misses overlapped. A phrase that is absent
 * gets PFP_NO_PHRASE, and so may one whose hash another has too. */
void pfp_dictionary_look_up(const pfp_dictionary *phrases, const phrase *wanted, const uint32_t *hashes,
                            size_t count, uint32_t *numbers);

/* Gives the number of a phrase, which it adds if it is absent; PFP_NO_PHRASE after a failure. */
uint32_t pfp_dictionary_add(pfp_dictionary *phrases, phrase wanted, uint32_t hash);

static ALWAYS_INLINE void pfp_dictionary_prefetch(const pfp_dictionary *phrases, uint32_t hash) {
    if (phrases->slot_count)
        __builtin_prefetch((const uint64_t *)phrases->slots.bytes + (hash & (phrases->slot_count - 1)));
}

/* Sets the entry of each byte that some phrase has to 1. */
void pfp_dictionary_mark_bytes(const pfp_dictionary *phrases, uint64_t occurs[256]);

/* Releases the hash table. Phrases can still be read, but no longer found or added. */
void pfp_dictionary_seal(pfp_dictionary *phrases);

void pfp_dictionary_free(pfp_dictionary *phrases);

#endif
