#include "support/base/cpu.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if CPU_HAS_VECTOR_CODE
#include <cpuid.h>
#include <pthread.h>

static bool is_limited_to(const char *level) {
    const char *limit = getenv("RLCST_VECTORS");
    return limit && strcmp(limit, level) == 0;
}

static vector_level supported;

/* Clang's __builtin_cpu_supports does not know this one. */
static bool has_lzcnt(void) {
    unsigned eax, ebx, ecx, edx;
    return __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && ecx & bit_LZCNT;
}

/* Tests for all of FEATURES_AVX2 and FEATURES_AVX512, since a virtual machine may hide any one of them. */
static void probe(void) {
    __builtin_cpu_init();
    bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt") && has_lzcnt();
    bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi");
    supported = !has_avx2 ? VECTORS_NONE : has_avx512 ? VECTORS_AVX512 : VECTORS_AVX2;
}

vector_level cpu_vectors(void) {
    static pthread_once_t probed = PTHREAD_ONCE_INIT; /* CPUID is slow in a virtual machine */
    pthread_once(&probed, probe);
    if (is_limited_to("none"))
        return VECTORS_NONE;
    return supported == VECTORS_AVX512 && is_limited_to("avx2") ? VECTORS_AVX2 : supported;
}
#else
vector_level cpu_vectors(void) {
    return VECTORS_NONE;
}
#endif
