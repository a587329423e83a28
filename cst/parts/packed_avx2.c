/* The queries on the packed LCP array, with AVX2 and BMI2. */
#include "cst/parts/part.h"
#include "grammar/array/query/scalar.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>

BEGIN_TARGET(FEATURES_AVX2)
#include "grammar/array/query/avx2.h"

#include "cst/parts/packed_queries.h"
END_TARGET

const part_queries packed_queries_avx2 = PART_QUERIES;
#endif
