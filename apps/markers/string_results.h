/* Frequent strings on their way from a thread to the callback. The k-mers of a unitig travel as that unitig,
 * with one list of genomes, and are taken apart only as they are delivered. */
#ifndef APPS_MARKERS_STRING_RESULTS_H
#define APPS_MARKERS_STRING_RESULTS_H

#include "support/base/buffer.h"

#include <rlcst/markers.h>

/* Whether a string of bases comes before its reverse complement in the alphabet. */
bool precedes_reverse_complement(const char *letters, size_t length);

/* Appends a string that stands for each of its substrings of `k` letters, which may be its whole length. */
void string_results_put(buffer *results, const rlcst_frequent_string *string, size_t k);

/* Passes on the later strand of each of those. False if the callback stops that. */
RLCST_MUST_CHECK bool string_results_deliver(span results, rlcst_frequent_fn found, void *context);

#endif
