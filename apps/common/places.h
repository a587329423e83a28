/* The places of what an analysis finds, and their order. */
#ifndef APPS_COMMON_PLACES_H
#define APPS_COMMON_PLACES_H

#include "support/base/error.h"

#include <rlcst/repeats.h>

static inline rlcst_status fail_inconsistent(rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_DAMAGED, "damaged index: its parts do not describe one text");
}

/* rlcst_place_of for letters that the index has found, which only a damaged one has no place for. */
static inline rlcst_status place_of_match(const rlcst_index *index, uint64_t position, uint64_t length,
                                          rlcst_place *place, rlcst_error *error) {
    return rlcst_place_of(index, position, length, place) ? RLCST_OK : fail_inconsistent(error);
}

static inline rlcst_place place_mirror(rlcst_place place) {
    place.reverse = !place.reverse;
    return place;
}

/* By record and offset, with the forward strand first. */
int place_compare(rlcst_place place, rlcst_place other);

/* By genome, and then as place_compare. */
void occurrences_sort(rlcst_occurrence *occurrences, size_t count);

#endif
