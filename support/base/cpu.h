/* Choosing vector code at run time. Each vector routine has a portable twin that gives the same answers. */
#ifndef SUPPORT_BASE_CPU_H
#define SUPPORT_BASE_CPU_H

#if defined(__x86_64__)
#define CPU_HAS_VECTOR_CODE 1
/* For functions that are called only where cpu_vectors() is that level or more. */
#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#define TARGET_AVX512 __attribute__((target("avx512f,avx512bw,avx512vl,avx512vbmi,bmi,bmi2,lzcnt,popcnt")))
#else
#define CPU_HAS_VECTOR_CODE 0
#endif

/* Each level includes those before it. AVX2 comes with BMI2, and AVX-512 with BW, VL and VBMI. */
typedef enum vector_level { VECTORS_NONE, VECTORS_AVX2, VECTORS_AVX512 } vector_level;

/* The most that the processor has, unless the environment variable RLCST_VECTORS is "none" or "avx2". Ask
 * once, when a structure is opened. */
vector_level cpu_vectors(void);

#endif
