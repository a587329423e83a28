/* Choosing vector code at run time. Each vector routine has a portable twin that gives the same answers. */
#ifndef SUPPORT_BASE_CPU_H
#define SUPPORT_BASE_CPU_H

#if defined(__x86_64__)

#define CPU_HAS_VECTOR_CODE 1
#define FEATURES_AVX2 "avx2,bmi,bmi2,lzcnt,popcnt"
#define FEATURES_AVX512 "avx512f,avx512bw,avx512vl,avx512vbmi,bmi,bmi2,lzcnt,popcnt"

/* For functions that are called only where cpu_vectors() is that level or more: one, or all up to END_TARGET.
 */
#define TARGET_AVX2 __attribute__((target(FEATURES_AVX2)))
#define TARGET_AVX512 __attribute__((target(FEATURES_AVX512)))
#define PRAGMA(words) _Pragma(#words)
#ifdef __clang__
#define BEGIN_TARGET(features)                                                                               \
    PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(features) PRAGMA(GCC target(features))
#define END_TARGET
#endif
#else
#define CPU_HAS_VECTOR_CODE 0
#endif

/* Each level includes those before it. AVX2 stands for all of FEATURES_AVX2, and so on. */
typedef enum vector_level { VECTORS_NONE, VECTORS_AVX2, VECTORS_AVX512 } vector_level;

/* The most that the processor has, unless the environment variable RLCST_VECTORS is "none" or "avx2". Ask
 * once, when a structure is opened. */
vector_level cpu_vectors(void);

#endif
