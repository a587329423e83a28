/* What the AVX2 and AVX-512 searches share. A source file includes this once it has enabled BMI2. */
#ifndef GRAMMAR_ARRAY_QUERY_VECTOR_H
#define GRAMMAR_ARRAY_QUERY_VECTOR_H

#include "grammar/array/query/scalar.h"

/* A field of this width lies within 4 bytes wherever it starts. */
enum { LANE_WIDTH = 25 };

static ALWAYS_INLINE uint64_t two_set_bits(uint64_t word, unsigned skip) {
    return _pdep_u64((uint64_t)3 << skip, word);
}

#endif
