/* Comparing a query with the indexed text itself, which is far cheaper than a backward step a letter. */
#ifndef APPS_MATCHES_TEXT_COMPARE_H
#define APPS_MATCHES_TEXT_COMPARE_H

#include <rlcst/core.h>

/* How many of the last of `length` folded letters stand just before a text position. */
uint64_t letters_shared_before(const rlcst_index *index, uint64_t position, const char *letters,
                               uint64_t length);

#endif
