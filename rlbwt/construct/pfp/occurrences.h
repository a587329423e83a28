/* Where each phrase occurs, in the order of the text that follows it. The occurrences are kept as runs of the
 * parse's own BWT, so a phrase that a thousand genomes share in one context costs one entry. */
#ifndef RLBWT_CONSTRUCT_PFP_OCCURRENCES_H
#define RLBWT_CONSTRUCT_PFP_OCCURRENCES_H

#include "rlbwt/construct/pfp/parser.h"

/* The place right after an occurrence: an index into the parse, and the text position of the end of the
 * phrase's letters. */
typedef struct pfp_place {
    uint64_t index, end;
} pfp_place;

/* Occurrences of one phrase in the rows [row, row + count) of the parse's BWT. Those of a phrase that opens a
 * segment stand alone, since each terminator is a run of its own. */
typedef struct phrase_run {
    uint64_t row, count;
    pfp_place first, last;
} phrase_run;

/* Entries are sorted by their phrases' reversed letters, so that those with a common suffix are neighbours.
 * That suffix belongs to the first of them. */
typedef struct pfp_entry {
    uint64_t end;                /* of the phrase's letters in the dictionary */
    uint64_t shortest : 63;      /* the length of the shortest suffix that belongs to this entry */
    uint64_t opens : 1;          /* the phrase opens its segment */
    uint64_t occurrences_before; /* summed over the entries before */
    uint64_t first_phrase_run;   /* its phrase runs, in row order, end where those of the next entry start */
} pfp_entry;

/* Starts zeroed. */
typedef struct pfp_occurrences {
    const pfp_text *text;
    pfp_entry *entries; /* one for each phrase, and an empty one after them */
    uint32_t *entry_of; /* by phrase number */
    phrase_run *phrase_runs;
    uint64_t phrase_run_count;
    uint32_t *phrase_of; /* by symbol of the parse, less the terminators */
    uint64_t *advances;  /* likewise */
    uint64_t *positions; /* in the text, of evenly spaced symbols of the parse */
} pfp_occurrences;

/* Sorts the parse. It is rewritten with the terminators as the first symbols and the phrases, in their order,
 * as the rest. `wide` forces 64-bit sorting. */
RLCST_MUST_CHECK rlcst_status pfp_occurrences_find(pfp_occurrences *found, pfp_text *text, bool wide,
                                                   job *work, rlcst_error *error);

/* The letters that match from the ends of two occurrences on, where the phrases end in the same trigger or
 * both close their segments. */
uint64_t pfp_common_after(const pfp_occurrences *found, marked_text dictionary, pfp_place a, pfp_place b);

/* The bytes of the result with that many phrase runs, and the bytes that finding it takes besides. */
uint64_t pfp_occurrences_memory(pfp_sizes sizes, uint64_t phrase_runs);
uint64_t pfp_occurrences_scratch(pfp_sizes sizes);

void pfp_occurrences_free(pfp_occurrences *found);

#endif
