/* An array's queries on the searches in plain C. */
#include "grammar/array/query/scalar.h"

#define count_ends_upto scalar_count_ends_upto
#define two_set_bits scalar_two_set_bits
#define fields_below scalar_fields_below
#define least_field scalar_least_field
#define unpack_fields scalar_unpack_fields

#include "cst/tree/lcp/queries.h"
