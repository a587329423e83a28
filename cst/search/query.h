/* A query: a set of letters for each place of a pattern, and how many places may miss their sets. Every
 * search beyond the exact one takes this form. */
#ifndef CST_SEARCH_QUERY_H
#define CST_SEARCH_QUERY_H

#include "support/base/bits.h"
#include "support/sequence/alphabet.h"

typedef struct search_query {
    const uint8_t *places; /* folded letters, each of which stands for itself */
    size_t length;
    bool degenerate;             /* some are IUPAC codes instead, and stand for their bases */
    size_t core_begin, core_end; /* places that must match */
    unsigned budget;             /* of mismatches; at most RLCST_MAX_MISMATCHES */
} search_query;

static inline bool query_accepts(const search_query *query, size_t place, uint8_t letter) {
    uint8_t wanted = query->places[place];
    return wanted == letter || (query->degenerate && alphabet_bases(wanted) & alphabet_bases(letter));
}

/* Whether a place takes more than one letter. */
static inline bool query_is_set(const search_query *query, size_t place) {
    return query->degenerate && alphabet_is_ambiguous(query->places[place]);
}

/* Whether it takes every letter, and so tells nothing about where a hit is. */
static inline bool query_is_wild(const search_query *query, size_t place) {
    return query->degenerate && query->places[place] == 'N';
}

/* The places that are not wild. */
static inline size_t query_weight(const search_query *query) {
    size_t weight = query->length;
    for (size_t place = 0; query->degenerate && place < query->length; place++)
        weight -= query_is_wild(query, place);
    return weight;
}

/* The places from the first to the last that is not wild; the first place if all are. */
static inline void query_trim(const search_query *query, size_t *begin, size_t *end) {
    *begin = 0;
    *end = query->length;
    while (*end > 1 && query_is_wild(query, *end - 1))
        --*end;
    while (*begin + 1 < *end && query_is_wild(query, *begin))
        ++*begin;
}

/* Places [begin, end), with what they hold of the core and with the whole budget. */
static inline search_query query_slice(const search_query *query, size_t begin, size_t end) {
    search_query slice = *query;
    slice.places += begin;
    slice.length = end - begin;
    slice.core_begin = min_u64(max_u64(query->core_begin, begin), end) - begin;
    slice.core_end = min_u64(max_u64(query->core_end, begin), end) - begin;
    return slice;
}

/* The mismatches with as many letters of the text; more than the budget if those are no hit. */
static inline unsigned query_compare(const search_query *query, const uint8_t *letters) {
    unsigned mismatches = 0;
    for (size_t place = 0; place < query->length && mismatches <= query->budget; place++)
        if (!query_accepts(query, place, letters[place]))
            mismatches += place >= query->core_begin && place < query->core_end ? query->budget + 1 : 1;
    return mismatches;
}

#endif
