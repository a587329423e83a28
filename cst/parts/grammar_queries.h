/* The bodies of an array's queries. A source file includes this after it has defined the searches of
 * grammar/array/query/scalar.h without their prefix, and so gets the whole set for one instruction set. */
#include "cst/tree/lcp/node_queries.h"
#include "grammar/array/query/access.h"

#define ARRAY_QUERIES                                                                                        \
    {                                                                                                        \
        get, get_many, range, last_below, first_below, depth, depth_many, widen, enclose, enclose_many,      \
            complete, complete_many, next_end, cuts, last_cuts                                               \
    }
