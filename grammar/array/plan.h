/* How an array is laid out. */
#ifndef GRAMMAR_ARRAY_PLAN_H
#define GRAMMAR_ARRAY_PLAN_H

#include <stdbool.h>
#include <stdint.h>

typedef struct array_plan {
    bool minima;
    double bits_per_level;  /* what it is worth spending to shorten the mean descent by one node */
    uint64_t thinned_up_to; /* a node that occurs no more often than this is thinned; only for ISA */
} array_plan;

#endif
