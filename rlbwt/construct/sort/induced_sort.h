/* The suffix array of a string of integers, which libdivsufsort cannot sort. */
#ifndef RLBWT_CONSTRUCT_SORT_INDUCED_SORT_H
#define RLBWT_CONSTRUCT_SORT_INDUCED_SORT_H

#include "rlbwt/construct/sort/offsets.h"

/* Sorts the suffixes of `length` > 0 symbols, each less than `alphabet`, into `sa`; a prefix comes before
 * what it is a prefix of. O(length + alphabet). False if there is no memory. */
bool induced_sort(offsets text, uint64_t length, uint64_t alphabet, offsets sa);

#endif
