/* The two orders of a dictionary's phrases: by their letters, which ranks them for the parse, and by their
 * reversed letters, which brings together those that share a suffix. */
#ifndef RLBWT_CONSTRUCT_PFP_ENTRIES_H
#define RLBWT_CONSTRUCT_PFP_ENTRIES_H

#include "rlbwt/construct/pfp/ranked.h"
#include "support/succinct/bit_vector.h"

/* A phrase in the second order. A suffix that several share belongs to the first of them. */
typedef struct pfp_entry {
    uint64_t end;      /* of the phrase's letters in the dictionary */
    uint64_t shortest; /* the length of the shortest suffix that belongs to this entry */

    uint64_t occurrences_before; /* summed over the entries before */
    uint64_t first_phrase_run;   /* its phrase runs, in row order, end where those of the next entry start */
} pfp_entry;

/* Starts zeroed. */
typedef struct pfp_entries {
    uint64_t count;
    pfp_entry *items;    /* an empty one follows them; the occurrences are left to occurrences.h */
    uint32_t *by_number; /* the entry of each phrase */
    uint32_t *by_symbol; /* the same, by symbol of the ranked parse */
    bit_vector *ends;    /* the rank of a position of the dictionary is its phrase's number */
    uint64_t *owned; /* a bit for each suffix of the dictionary that belongs to its phrase and heads rows */
    pages memory;
} pfp_entries;

/* What a phrase takes while it is ordered, besides its letters and its entry. */
enum { PFP_ORDERING_BYTES = 60 };

/* Orders the phrases of a finished text, and moves it into `ranked`. */
RLCST_MUST_CHECK bool pfp_entries_make(pfp_entries *entries, pfp_text *text, ranked_parse *ranked, job *work);

/* The bytes of the entries of such a dictionary. */
uint64_t pfp_entries_size(uint64_t phrases, uint64_t symbols);

#endif
