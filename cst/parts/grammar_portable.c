/* An array's queries for any processor. */
#include "cst/tree/lcp/queries_scalar.h"

const array_queries array_queries_portable = ARRAY_QUERIES;
