#include "apps/common/places.h"

#include <stdlib.h>

int place_compare(rlcst_place place, rlcst_place other) {
    if (place.record != other.record)
        return place.record < other.record ? -1 : 1;
    if (place.offset != other.offset)
        return place.offset < other.offset ? -1 : 1;
    return place.reverse - other.reverse;
}

static int compare_occurrences(const void *left, const void *right) {
    const rlcst_occurrence *a = left, *b = right;
    if (a->genome != b->genome)
        return a->genome < b->genome ? -1 : 1;
    return place_compare(a->place, b->place);
}

void occurrences_sort(rlcst_occurrence *occurrences, size_t count) {
    qsort(occurrences, count, sizeof *occurrences, compare_occurrences);
}
