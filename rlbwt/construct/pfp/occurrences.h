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

/* Rows of a packed text's BWT with one symbol, and the samples of a run. They need not be all that there are
 * in a row. */
typedef struct symbol_run {
    uint64_t length, symbol, first_sa, last_sa, lcp;
} symbol_run;

#define PFP_PARSE_STAGE "sorting the parse"

/* Lists the parse's BWT as symbol runs without LCP, by sorting all of its suffixes. */
RLCST_MUST_CHECK bool pfp_sort_parse(const ranked_parse *ranked, sort_tuning tuning, job *work,
                                     spill_list *runs);

/* Moves such a list into the empty `phrase_runs`, and completes the entries. */
RLCST_MUST_CHECK bool pfp_occurrences_place(const ranked_parse *ranked, const pfp_entries *entries,
                                            const spill_list *runs, pages *phrase_runs);

#endif
