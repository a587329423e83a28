/* The queries on the packed LCP array, for any processor. */
#include "cst/parts/part.h"
#include "grammar/array/query/portable.h"

#include "cst/parts/packed_queries.h"

const part_queries packed_queries_portable = PART_QUERIES;
