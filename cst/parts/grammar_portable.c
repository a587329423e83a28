/* The queries on a grammar, for any processor. */
#include "grammar/array/query/portable.h"

#include "cst/parts/grammar_queries.h"

const part_queries grammar_queries_portable = PART_QUERIES;
