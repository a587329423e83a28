/* The part of the section "lz" that all variants have: a sparse LZ77 parse (Belazzougui et al., 3.3). A
 * phrase is a copy of earlier letters, and then up to `skip` literals, or one if there would be nothing else.
 * Every terminator is the last literal of a phrase. It spells the text, tells the rows of the phrases' last
 * symbols, and finds the copies of any range. docs/format/lz.md gives the bytes. */
#ifndef CST_KINDS_LZ_PHRASES_H
#define CST_KINDS_LZ_PHRASES_H

#include "support/base/radix_sort.h"
#include "support/succinct/elias_fano.h"

enum {
    LZ_FAN_BITS = 3, /* of the tree of maxima over the sources' ends */
    LZ_MAX_LEVELS = 64 / LZ_FAN_BITS + 1,
};

typedef struct lz_phrase {
    uint64_t start, end;
    uint64_t copied;          /* the length of the copy */
    uint64_t distance;        /* from its source to the start; 0 if it is empty */
    uint64_t literals_before; /* in the phrases before this one */
} lz_phrase;

typedef struct lz_phrases {
    uint64_t count, skip;
    /* In text order. */
    elias_fano starts, literals_before; /* each with one more item for the end */
    packed distances;
    packed literals; /* as codes; 0 for a terminator */
    /* In row order. */
    elias_fano last_rows;
    packed row_phrases;
    /* The copies that are not empty, by where their sources start. */
    elias_fano source_starts;
    packed source_distances;
    packed source_ends[LZ_MAX_LEVELS]; /* level 0 has the ends, and each level the maxima of the one below */
    unsigned levels;
} lz_phrases;

static inline uint64_t lz_most_literals(const lz_phrases *phrases) {
    return max_u64(phrases->skip, 1);
}

/* Appends the keys as a sorted sequence. Returns the sorted items, which may lie in the room for as many more
 * that follows them. */
sort_item *lz_sort_and_put_keys(buffer *out, sort_item *items, uint64_t count, uint64_t largest);

/* Appends the phrases. `last_rows` has the row of each phrase's last symbol, and `codes` a byte for each
 * literal, all less than `letter_count`. */
void lz_phrases_put(buffer *out, const lz_phrase *phrases, const uint64_t *last_rows, uint64_t count,
                    const uint8_t *codes, unsigned letter_count);

/* With `check`, the span fails unless the phrases tile a text of this length and copy from earlier in it. */
void lz_phrases_take(lz_phrases *phrases, span *in, uint64_t length, uint64_t skip, bool check);

lz_phrase lz_phrase_at(const lz_phrases *phrases, uint64_t number);

/* Writes the symbols at positions in range, as `letters` translates their codes. Each range of literals
 * costs a search for each copy that leads to it. */
void lz_phrases_extract(const lz_phrases *phrases, const uint8_t letters[256], uint64_t position,
                        size_t length, uint8_t *out);

/* Finds the copies that hold a range of the text. */
typedef struct lz_copies {
    uint64_t end;   /* of the range */
    uint64_t limit; /* the sources that remain to be searched are those before this one */
} lz_copies;

lz_copies lz_copies_of(const lz_phrases *phrases, uint64_t position, uint64_t length);

/* How far the range lies before its next copy; 0 if there is no more. O(log z). */
uint64_t lz_copies_next(const lz_phrases *phrases, lz_copies *search);

#endif
