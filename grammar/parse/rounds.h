/* Parsing: rounds that replace pairs until none pays. docs/architecture.md works one through by hand. */
#ifndef GRAMMAR_PARSE_ROUNDS_H
#define GRAMMAR_PARSE_ROUNDS_H

#include "grammar/parse/parse.h"

/* Frees source->intervals, and `parsed` too after a failure. The result depends on the input alone. */
RLCST_MUST_CHECK bool parse_permutation(permutation *source, parse *parsed);

#endif
