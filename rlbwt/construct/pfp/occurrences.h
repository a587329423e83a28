/* Where each phrase occurs, in the order of the text that follows it. The occurrences are kept as runs of the
 * parse's own BWT, so a phrase that a thousand genomes share in one context costs one entry. */
#ifndef RLBWT_CONSTRUCT_PFP_OCCURRENCES_H
#define RLBWT_CONSTRUCT_PFP_OCCURRENCES_H

#include "rlbwt/construct/pfp/entries.h"
#include "rlbwt/construct/sort/suffix_sort.h"

/* Occurrences of one phrase in the rows [row, row + count) of the parse's BWT. Those of a phrase that opens a
 * segment stand alone, since each terminator is a run of its own. */
typedef struct phrase_run {
    uint64_t row, count;
    pfp_place first, last;
} phrase_run;

/* Sorts the parse, puts the phrase runs into the empty `phrase_runs`, and completes the entries. */
RLCST_MUST_CHECK bool pfp_occurrences_find(const ranked_parse *ranked, const pfp_entries *entries,
                                           sort_tuning tuning, job *work, pages *phrase_runs);

#endif
