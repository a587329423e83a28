/* From a parse to the section of an array. */
#ifndef GRAMMAR_ARRAY_LAYOUT_H
#define GRAMMAR_ARRAY_LAYOUT_H

#include "grammar/array/writer.h"
#include "grammar/parse/parse.h"

/* Writes the array that starts with `first` and whose differences are differences[label] along the parse. */
RLCST_MUST_CHECK rlcst_status array_build(const parse *parsed, const int64_t *differences, uint64_t first,
                                          array_plan plan, buffer *out, rlcst_error *error);

#endif
