/* The suffix array of a plain text, by libdivsufsort. */
#ifndef RLBWT_CONSTRUCT_SORT_SUFFIX_SORT_H
#define RLBWT_CONSTRUCT_SORT_SUFFIX_SORT_H

#include "rlbwt/construct/sort/offsets.h"
#include "rlbwt/construct/sort/plain_text.h"

typedef struct sort_options {
    bool ordered_terminators; /* else suffixes that are equal up to their terminators come in any order */
    bool wide;                /* use 64 bits even where 32 would do */
} sort_options;

/* `text` ends with a terminator. The items are NULL if there is no memory. */
offsets suffix_sort(const plain_text *text, sort_options options);

/* The most bytes that suffix_sort holds at once, its result included, where the text is `length` symbols in
 * `segments`. */
uint64_t suffix_sort_memory(uint64_t length, uint64_t segments, sort_options options);

#endif
