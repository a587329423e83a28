/* What the AVX2 and AVX-512 searches share. A source file includes this once it has enabled BMI2. */
#ifndef GRAMMAR_ARRAY_QUERY_VECTOR_H
#define GRAMMAR_ARRAY_QUERY_VECTOR_H

#include "grammar/array/query/scalar.h"

/* A field of this width lies within 4 bytes wherever it starts. */
enum { LANE_WIDTH = 25 };

/* Before Zen 3, AMD's pdep is microcode that takes up to hundreds of cycles. The test reads one word that
 * never changes. */
static ALWAYS_INLINE bool pdep_is_slow(void) {
    return __builtin_cpu_is("amdfam17h") || __builtin_cpu_is("amdfam15h");
}

static ALWAYS_INLINE uint64_t two_set_bits(uint64_t word, unsigned skip) {
    if (UNLIKELY(pdep_is_slow()))
        return scalar_two_set_bits(word, skip);
    return _pdep_u64((uint64_t)3 << skip, word);
}

#endif
