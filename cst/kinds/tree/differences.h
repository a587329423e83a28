/* The differential SA, ISA and LCP arrays as permutations of intervals, straight from the runs with samples
 * (Lemmas 18 to 21 of Gagie, Navarro and Prezza). Time and space follow r.
 *
 * Each interval has a label of its own, even where differences are equal. That costs under 1% in size, needs
 * no hashing, and keeps LCP's few very common differences from winning every round of parsing. */
#ifndef CST_KINDS_TREE_DIFFERENCES_H
#define CST_KINDS_TREE_DIFFERENCES_H

#include "grammar/parse/parse.h"
#include "rlbwt/run_store.h"

/* The terminator, and then the bytes. */
enum { DIFFERENCES_LETTERS = UINT8_MAX + 2 };

typedef struct differences {
    permutation cycle;
    spill_list by_label; /* the difference that each label stands for, as a signed word */
    uint64_t first;      /* the array's first cell */
    uint64_t letter_runs[DIFFERENCES_LETTERS]; /* for ISA: how many labels each letter has */
} differences;

/* Free the result of each of these in any case. */

/* phi^-1 on text positions visits SA in order. */
RLCST_MUST_CHECK bool differences_of_sa(const run_store *runs, job *work, differences *made);

/* The same permutation, cut also where PLCP jumps. */
RLCST_MUST_CHECK bool differences_of_lcp(const run_store *runs, job *work, differences *made);

/* LF^-1 on rows visits ISA in order. The labels are in the order of their letters, which are the text's
 * there. */
RLCST_MUST_CHECK bool differences_of_isa(const run_store *runs, job *work, differences *made);

/* The same permutation with those letters for labels, and no differences. */
RLCST_MUST_CHECK bool differences_of_letters(const run_store *runs, job *work, differences *made);

void differences_free(differences *made);

#endif
