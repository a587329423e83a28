/* Reading the runs off the sorted suffixes of the dictionary. */
#ifndef RLBWT_CONSTRUCT_PFP_EMIT_H
#define RLBWT_CONSTRUCT_PFP_EMIT_H

#include "rlbwt/construct/pfp/occurrences.h"
#include "rlbwt/construct/sort/offsets.h"
#include "rlbwt/runs.h"

typedef struct pfp_sorted {
    pfp_occurrences occurrences;
    marked_text dictionary;
    offsets sa; /* of the dictionary */
} pfp_sorted;

/* One task takes `chunk` rows of the dictionary. `beside` bytes are held elsewhere meanwhile. If the runs
 * pass the memory limit, runs->count still says how many they are. */
RLCST_MUST_CHECK rlcst_status pfp_emit_runs(const pfp_sorted *sorted, uint64_t chunk, uint64_t beside,
                                            job *work, run_list *runs, rlcst_error *error);

#endif
