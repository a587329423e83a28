/* The text of a sample with its arrays, by plain sorting: the independent answer that tests compare with. */
#ifndef TESTS_NAIVE_H
#define TESTS_NAIVE_H

#include "rlbwt/rlbwt.h"
#include "tests/support/samples.h"

/* Maximal runs in row order. `items` is released with free(). */
typedef struct run_list {
    run *items;
    uint64_t count, length, segments;
} run_list;

typedef struct naive_text {
    int *symbols; /* letters, and RLCST_TERMINATOR after each segment */
    uint64_t length, segments;
    uint64_t *sa, *isa, *lcp;
} naive_text;

/* O(n log^2 n). */
naive_text naive_make(const sample *collection, bool both_strands);

/* The caller frees the items. */
run_list naive_runs(const naive_text *text);

/* The same runs as the library holds them; and back, which frees the store. */
run_store store_runs(const run_list *runs, job *work);
run_list list_runs(run_store *runs);

/* The library's run-length BWT of the runs, opened with its checks. It lies in `bytes`. */
rlbwt bwt_of_runs(const run_list *runs, buffer *bytes);

void naive_free(naive_text *text);

#endif
