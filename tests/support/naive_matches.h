/* Matches by comparing every letter of a query with every letter of a sample, and queries to try them on. */
#ifndef TESTS_NAIVE_MATCHES_H
#define TESTS_NAIVE_MATCHES_H

#include "support/base/buffer.h"
#include "tests/support/samples.h"

/* `count` queries of about `length` letters: stretches of either strand of the sample, with edits, joined by
 * noise. Query 1 is empty. */
sample sample_queries(const sample *collection, size_t count, size_t length, uint64_t seed);

/* The records of a sample as queries. The caller frees the array. */
rlcst_pattern *queries_of(const sample *queries);

/* Appends an rlcst_match for each, in no particular order, and returns what rlcst_matches calls `capped`. */
uint64_t naive_matches(const sample *collection, const sample *queries, const rlcst_match_options *options,
                       buffer *matches);

/* The longest match at a letter of a query, and how often it occurs. */
typedef struct naive_statistic {
    uint64_t length, count;
} naive_statistic;

/* One for each letter. The caller frees the array. */
naive_statistic *naive_statistics(const sample *collection, const sample_record *query, bool both_strands);

/* Whether `length` letters match the sample at that place. */
bool occurs_at(const sample *collection, const char *letters, uint64_t length, rlcst_place place);

#endif
