/* An order of vectors in which similar ones are neighbours. */
#ifndef APPS_PLOT_SIMILAR_H
#define APPS_PLOT_SIMILAR_H

#include <rlcst/core.h>

/* `values` holds `count` vectors of `size` values each. Writes their numbers to `order`, with equal vectors
 * side by side. It passes over the values a few times for each level of groups. False without memory. */
RLCST_MUST_CHECK bool order_by_similarity(const float *values, size_t count, size_t size, size_t *order);

#endif
