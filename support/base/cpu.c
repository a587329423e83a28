#include "support/base/cpu.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if CPU_HAS_VECTOR_CODE
static bool is_limited_to(const char *level) {
    const char *limit = getenv("RLCST_VECTORS");
    return limit && strcmp(limit, level) == 0;
}

vector_level cpu_vectors(void) {
    if (is_limited_to("none") || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2"))
        return VECTORS_NONE;
    bool has_avx512 = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512vbmi");
    return has_avx512 && !is_limited_to("avx2") ? VECTORS_AVX512 : VECTORS_AVX2;
}
#else
vector_level cpu_vectors(void) {
    return VECTORS_NONE;
}
#endif
