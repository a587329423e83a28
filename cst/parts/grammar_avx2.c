/* The queries on a grammar, with AVX2 and BMI2. */
#include "cst/parts/part.h"
#include "grammar/array/query/scalar.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>

BEGIN_TARGET(FEATURES_AVX2)
#include "grammar/array/query/avx2.h"

#include "cst/parts/grammar_queries.h"
END_TARGET

const part_queries grammar_queries_avx2 = PART_QUERIES;
#endif
