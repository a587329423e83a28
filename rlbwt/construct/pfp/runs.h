/* Runs with samples from a prefix-free parse, in time and memory that follow the sizes of its dictionary and
 * its list of phrases. */
#ifndef RLBWT_CONSTRUCT_PFP_RUNS_H
#define RLBWT_CONSTRUCT_PFP_RUNS_H

#include "rlbwt/construct/pfp/parser.h"
#include "rlbwt/runs.h"

/* `parser` is finished. `wide` forces 64-bit sorting. If the runs pass the
 * memory limit, runs->count still says how many they are. */
RLCST_MUST_CHECK rlcst_status pfp_runs(pfp_parser *parser, bool wide, run_list *runs, rlcst_error *error);

/* About the most bytes that pfp_runs must hold at once, the parsed text included, for that many runs. */
uint64_t pfp_runs_memory(pfp_sizes sizes, uint64_t runs);

#endif
