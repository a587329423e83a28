/* The differential SA, ISA and LCP arrays as permutations of intervals, straight from the runs with samples
 * (Lemmas 18 to 21 of Gagie, Navarro and Prezza). Time and space follow r.
 *
 * Each interval has a label of its own, even where differences are equal. That costs under 1% in size, needs
 * no hashing, and keeps LCP's few very common differences from winning every round of parsing. */
#ifndef CST_KINDS_TREE_DIFFERENCES_H
#define CST_KINDS_TREE_DIFFERENCES_H

#include "grammar/parse/parse.h"
#include "rlbwt/runs.h"

#include <stdbool.h>

typedef struct differences {
    permutation cycle;
    int64_t *by_label; /* the difference that each label stands for */
    uint64_t first;    /* the array's first cell */
} differences;

/* Each of these is false if there is no memory. Free the result in any case. */

/* phi^-1 on text positions visits SA in order. */
bool differences_of_sa(const run_list *runs, differences *made);

/* The same permutation, cut also where PLCP jumps. */
bool differences_of_lcp(const run_list *runs, differences *made);

/* LF^-1 on rows visits ISA in order. A label is the number of a run, whose letter is the text's there. */
bool differences_of_isa(const run_list *runs, differences *made);

void differences_free(differences *made);

#endif
