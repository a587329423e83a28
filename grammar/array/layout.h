/* From a parse to the section of an array. */
#ifndef GRAMMAR_ARRAY_LAYOUT_H
#define GRAMMAR_ARRAY_LAYOUT_H

#include "grammar/array/plan.h"
#include "grammar/parse/parse.h"

/* Writes the array that starts with `first` and whose differences are those of the labels along the parse,
 * into an empty list of bytes. An item of `differences` is one signed word, wide enough for the difference of
 * any two cells. Frees the parse. The bytes do not depend on the job's threads or budget. */
RLCST_MUST_CHECK bool array_build(parse *parsed, spill_list *differences, uint64_t first, array_plan plan,
                                  spill_list *section);

#endif
