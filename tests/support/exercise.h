/* Every public query and analysis on an index, with seeded arguments. */
#ifndef TESTS_EXERCISE_H
#define TESTS_EXERCISE_H

#include <rlcst/rlcst.h>

/* Each returns a digest of all answers, which depends on the index and the seed alone. The index may be
 * hostile but must have opened: they abort if an answer is out of its range. Any thread may call them. */
uint64_t exercise_queries(const rlcst_index *index, uint64_t seed);

/* One of the analyses that take time in proportion to the whole text; the seed picks it. */
uint64_t exercise_analysis(const rlcst_index *index, uint64_t seed, unsigned threads);

enum { EXERCISE_ANALYSES = 14 };

#endif
