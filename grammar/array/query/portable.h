/* The searches inside a node in plain C, under the names that access.h and cursor.h call. */
#ifndef GRAMMAR_ARRAY_QUERY_PORTABLE_H
#define GRAMMAR_ARRAY_QUERY_PORTABLE_H

#include "grammar/array/query/scalar.h"

#define count_ends_upto scalar_count_ends_upto
#define two_set_bits scalar_two_set_bits
#define fields_below scalar_fields_below
#define least_field scalar_least_field
#define unpack_fields scalar_unpack_fields

#endif
