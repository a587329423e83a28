/* From a parse to the section of an array. */
#ifndef GRAMMAR_ARRAY_LAYOUT_H
#define GRAMMAR_ARRAY_LAYOUT_H

#include "grammar/parse/parse.h"

/* How an array is laid out. */
typedef struct array_plan {
    bool minima;
    double bits_per_level;  /* what it is worth spending to shorten the mean descent by one node */
    uint64_t thinned_up_to; /* a node that occurs no more often than this is thinned; only for ISA */
} array_plan;

/* Writes the array that starts with `first` and whose differences are those of the labels along the parse,
 * into an empty list of bytes. An item of `differences` is one signed word, wide enough for the difference of
 * any two cells. Frees the parse. The bytes do not depend on the job's threads or budget. */
RLCST_MUST_CHECK bool array_build(parse *parsed, spill_list *differences, uint64_t first, array_plan plan,
                                  spill_list *section);

#endif
