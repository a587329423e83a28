/* Runs with samples: all that a front end hands on. The text is read as a cycle, so the letter before
 * position 0 is the last terminator. Each terminator is a run of its own. */
#ifndef RLBWT_RUNS_H
#define RLBWT_RUNS_H

#include "support/base/build_limits.h"

/* Shows the compiler that a length fits its field. */
#define RUN_LENGTH_MASK (((uint64_t)1 << 48) - 1)

typedef struct run {
    uint64_t length : 48;
    int64_t letter : 16;        /* a byte, or RLCST_TERMINATOR */
    uint64_t first_sa, last_sa; /* SA at the run's first and last rows */
    uint64_t lcp;               /* LCP at its first row */
} run;

typedef struct run_totals {
    uint64_t count;    /* r */
    uint64_t length;   /* n */
    uint64_t segments; /* the terminators; rows [0, segments) are theirs, in text order */
} run_totals;

#endif
