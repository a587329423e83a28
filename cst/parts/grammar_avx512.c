/* The queries on a grammar, with AVX-512 VBMI. */
#include "cst/parts/part.h"
#include "grammar/array/query/scalar.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>

BEGIN_TARGET(FEATURES_AVX512)
#include "grammar/array/query/avx512.h"

#include "cst/parts/grammar_queries.h"
END_TARGET

const part_queries grammar_queries_avx512 = PART_QUERIES;
#endif
