/* Merging the rules of a parse that stand for the same differences. */
#ifndef GRAMMAR_PARSE_MERGE_H
#define GRAMMAR_PARSE_MERGE_H

#include "grammar/parse/parse.h"

#include <stdbool.h>

/* Labels are all distinct, but their differences need not be. Makes the parse use one of the rules that agree
 * once labels are read as differences[label]. False if there is no memory. */
bool parse_merge_equal(parse *parsed, const int64_t *differences);

#endif
