/* cmocka with the headers that it needs first, and seeded random numbers. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include "support/base/bits.h"
#include "support/base/cpu.h"

#include <rlcst/rlcst.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* Ends the test unless the condition holds. Unlike cmocka's asserts, it tells the static analyser so. */
#define require(condition)                                                                                   \
    ((condition) ? (void)0 : (_assert_true(0, #condition, __FILE__, __LINE__), abort()))

/* Ends the test, with the library's message, unless a call that fills `error` succeeds. */
#define require_ok(call, error)                                                                              \
    ((call) == RLCST_OK ? (void)0 : (_assert_true(0, (error).message, __FILE__, __LINE__), abort()))

static inline uint64_t random_next(uint64_t *seed) {
    return mix_u64(*seed += 0x9e3779b97f4a7c15U);
}

static inline uint64_t random_below(uint64_t *seed, uint64_t bound) {
    return bound ? random_next(seed) % bound : 0;
}

/* For what is opened from now on. */
static inline void limit_vectors(vector_level most) {
    static const char *const names[] = {
        [VECTORS_NONE] = "none", [VECTORS_AVX2] = "avx2", [VECTORS_AVX512] = ""};
    require(setenv("RLCST_VECTORS", names[most], 1) == 0);
}

/* Zeroed memory, or the end of the test. */
static inline void *must_allocate(size_t count, size_t item_size) {
    void *block = calloc(count + 1, item_size);
    require(block);
    return block;
}

#endif
