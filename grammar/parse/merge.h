/* Merging the rules of a parse that stand for the same differences. */
#ifndef GRAMMAR_PARSE_MERGE_H
#define GRAMMAR_PARSE_MERGE_H

#include "grammar/parse/parse.h"

/* Labels are all distinct, but their differences, one word each, need not be. Makes the parse use the
 * earliest of the rules that agree once labels are read as differences. The others are left with no
 * occurrences. */
RLCST_MUST_CHECK bool parse_merge_equal(parse *parsed, spill_list *differences);

#endif
