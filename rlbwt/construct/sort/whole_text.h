/* A text with its suffix array, from which the other columns of any row follow. */
#ifndef RLBWT_CONSTRUCT_SORT_WHOLE_TEXT_H
#define RLBWT_CONSTRUCT_SORT_WHOLE_TEXT_H

#include "rlbwt/construct/sort/offsets.h"
#include "rlbwt/construct/sort/plain_text.h"
#include "rlbwt/construct/sort/scan.h"

/* Starts zeroed but for `text`. */
typedef struct whole_text {
    plain_text text;
    marked_text marked;
    offsets sa;
    offsets plcp; /* LCP in the rows of evenly spaced positions */
} whole_text;

RLCST_MUST_CHECK rlcst_status whole_text_sort(whole_text *whole, bool wide, job *work, rlcst_error *error);

/* As sorted_text_rows. */
RLCST_MUST_CHECK rlcst_status whole_text_rows(const whole_text *whole, job *work, unsigned wanted,
                                              row_chunk_fn take, void *context, rlcst_error *error);

void whole_text_free(whole_text *whole);

#endif
