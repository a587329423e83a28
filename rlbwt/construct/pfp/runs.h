/* Runs with samples from a prefix-free parse, in time and memory that follow the sizes of its dictionary and
 * its list of phrases. */
#ifndef RLBWT_CONSTRUCT_PFP_RUNS_H
#define RLBWT_CONSTRUCT_PFP_RUNS_H

#include "rlbwt/construct/pfp/ranked.h"
#include "rlbwt/construct/sort/suffix_sort.h"
#include "rlbwt/run_store.h"

/* What tests and benchmarks may vary. The runs never depend on it. */
typedef struct pfp_tuning {
    pfp_options parsing;
    uint64_t least_to_coarsen; /* a parse of fewer phrases keeps its spacing */
    sort_tuning sorting;
} pfp_tuning;

/* Moves a finished text into `ranked`, and writes its runs. It is also false, with no run written and the job
 * going on, if the parse proves to have more runs than the budget has room for. */
RLCST_MUST_CHECK bool pfp_runs(pfp_text *text, pfp_tuning tuning, job *work, ranked_parse *ranked,
                               run_writer *runs);

/* The bytes that this needs if the text is like genomes. */
uint64_t pfp_runs_least_memory(const pfp_text *text, unsigned letters);

#endif
