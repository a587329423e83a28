/* Runs with samples from the suffix array of the whole text. */
#ifndef RLBWT_CONSTRUCT_SORT_SORTED_RUNS_H
#define RLBWT_CONSTRUCT_SORT_SORTED_RUNS_H

#include "rlbwt/construct/sort/plain_arrays.h"
#include "rlbwt/construct/sort/plain_text.h"

/* As front_end_finish. `text` is freed as soon as it is no longer needed. `wide` forces 64-bit sorting. If
 * the runs pass the memory limit, runs->count still says how many they are. */
RLCST_MUST_CHECK rlcst_status sorted_runs(plain_text *text, bool wide, job *work, run_list *runs,
                                          plain_arrays *arrays, rlcst_error *error);

/* The most bytes that sorted_runs holds at once, the text included, for that many symbols and runs. */
uint64_t sorted_runs_memory(uint64_t length, uint64_t segments, uint64_t runs, bool with_arrays);

#endif
