/* The highest level that a stream of levels keeps up for a given number of steps in a row. */
#ifndef APPS_MARKERS_PLATEAU_H
#define APPS_MARKERS_PLATEAU_H

#include <rlcst/core.h>

typedef struct plateau {
    uint64_t width;   /* the steps in a row, at least 1 */
    uint64_t highest; /* among the plateaus that have ended, which a level of 0 makes all of them do */
    uint64_t steps;
    struct ledge *ledges; /* the levels that are being kept up, rising from 0 */
    size_t top;
} plateau;

/* For levels up to `most`. False without memory. Freeing is safe after that, and for a zeroed struct. */
RLCST_MUST_CHECK bool plateau_init(plateau *own, uint64_t width, uint64_t most);
void plateau_free(plateau *own);

/* Constant time on average. */
void plateau_step(plateau *own, uint64_t level);

#endif
