/* Parsing: rounds that replace pairs until none pays. docs/architecture.md works one through by hand. */
#ifndef GRAMMAR_PARSE_ROUNDS_H
#define GRAMMAR_PARSE_ROUNDS_H

#include "grammar/parse/parse.h"
#include "support/base/job.h"

/* Parses on the calling thread, and frees source->intervals in any case. The result depends on the input
 * alone. */
RLCST_MUST_CHECK rlcst_status parse_permutation(permutation *source, job *work, parse *parsed,
                                                rlcst_error *error);

#endif
