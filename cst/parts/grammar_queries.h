/* Every query of a part that is a grammar. A source file includes this after it has chosen the searches
 * inside a node (portable.h, avx2.h or avx512.h), and so gets the whole set for one instruction set. */
#include "grammar/array/minima.h"
#include "grammar/array/query/lows.h"

static uint64_t nth_minimum(const void *cells, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth) {
    return array_nth_minimum(cells, lo, hi, least, nth);
}

#include "cst/parts/node_queries.h"
