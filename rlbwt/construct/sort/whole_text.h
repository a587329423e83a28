/* A text with its suffix array, from which the other columns of any row follow. */
#ifndef RLBWT_CONSTRUCT_SORT_WHOLE_TEXT_H
#define RLBWT_CONSTRUCT_SORT_WHOLE_TEXT_H

#include "rlbwt/construct/sort/offsets.h"
#include "rlbwt/construct/sort/scan.h"
#include "rlbwt/construct/sort/spool.h"
#include "rlbwt/construct/sort/suffix_sort.h"

/* Starts zeroed. */
typedef struct whole_text {
    packed_text text;
    letter_symbols symbols;
    spill_list sa;
    offsets plcp; /* LCP in the rows of every 2^plcp_shift-th position */
    unsigned plcp_shift;
    uint64_t run_count;
} whole_text;

/* The bytes that sorting such a text needs besides its lists. */
uint64_t whole_text_least_memory(uint64_t length, unsigned letters);

/* Empties a closed spool. */
RLCST_MUST_CHECK bool whole_text_sort(whole_text *whole, spool *segments, sort_tuning tuning, job *work);

/* As sorted_text_rows and sorted_text_letters. */
RLCST_MUST_CHECK rlcst_status whole_text_rows(const whole_text *whole, job *work, unsigned wanted,
                                              row_chunk_fn take, void *context, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status whole_text_letters(const whole_text *whole, letters_fn take, void *context,
                                                 rlcst_error *error);

void whole_text_free(whole_text *whole);

#endif
