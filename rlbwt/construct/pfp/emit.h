/* Reading the runs off the sorted suffixes of the dictionary. */
#ifndef RLBWT_CONSTRUCT_PFP_EMIT_H
#define RLBWT_CONSTRUCT_PFP_EMIT_H

#include "rlbwt/construct/pfp/occurrences.h"

typedef struct pfp_sorted {
    const ranked_parse *ranked;
    pfp_entries entries;
    const phrase_run *phrase_runs;
    uint64_t last_single; /* no symbol up to this one joins its like in a run; 0 is the terminator */
    bool wants_lcp;
} pfp_sorted;

/* Appends the symbol runs of the rows that a bucket of owned suffixes heads. The first has no LCP yet, and
 * may continue the last one of the bucket before. False if there is no memory. */
bool pfp_emit_runs(const pfp_sorted *sorted, const sorted_bucket *bucket, buffer *runs);

#endif
