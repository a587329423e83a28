/* A text whose suffixes have been sorted: all that a front end hands on. It can be read as rows, as letters
 * or as runs, whichever front end made it. */
#ifndef RLBWT_CONSTRUCT_SORTED_TEXT_H
#define RLBWT_CONSTRUCT_SORTED_TEXT_H

#include "rlbwt/construct/pfp/runs.h"
#include "rlbwt/construct/sort/scan.h"
#include "rlbwt/construct/sort/suffix_sort.h"
#include "rlbwt/run_store.h"

typedef struct sorted_text sorted_text;

typedef struct text_totals {
    uint64_t length, run_count, segments;
    uint64_t letter_counts[256];
} text_totals;

text_totals sorted_text_totals(const sorted_text *text);

/* Hands on the ROWS_ columns in `wanted`, in row order and one call at a time. They are produced on all
 * threads. A text may be scanned more than once. */
RLCST_MUST_CHECK rlcst_status sorted_text_rows(sorted_text *text, unsigned wanted, row_chunk_fn take,
                                               void *context, rlcst_error *error);

/* Hands on the text in order, in pieces that lie in one segment. Terminators are left out, so `position`
 * skips them. */
RLCST_MUST_CHECK rlcst_status sorted_text_letters(sorted_text *text, letters_fn take, void *context,
                                                  rlcst_error *error);

/* Gives the runs and releases the rest. Only sorted_text_totals and sorted_text_free may follow. */
RLCST_MUST_CHECK rlcst_status sorted_text_run_store(sorted_text *text, run_store *runs, rlcst_error *error);

void sorted_text_free(sorted_text *text);

/* For the front end. They empty their input, and are NULL after a failure, which they leave in the job. */
struct spool;

sorted_text *sorted_text_from_whole(struct spool *segments, pfp_tuning tuning, job *work);
sorted_text *sorted_text_from_parse(pfp_text *parsed, pfp_tuning tuning, job *work);
sorted_text *sorted_text_on_disk(struct spool *segments, pfp_tuning tuning, job *work);

#endif
