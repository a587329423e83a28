/* An array's queries for any processor. */
#include "grammar/queries_scalar.h"

const array_queries array_queries_portable = ARRAY_QUERIES;
