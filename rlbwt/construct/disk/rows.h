/* The rows of a text that was parsed in lists, for when there is no room to unroll its runs. */
#ifndef RLBWT_CONSTRUCT_DISK_ROWS_H
#define RLBWT_CONSTRUCT_DISK_ROWS_H

#include "rlbwt/construct/disk/parse.h"
#include "rlbwt/run_store.h"

/* As sorted_text_rows, with all columns. `runs` are the text's. */
RLCST_MUST_CHECK rlcst_status disk_rows(const disk_parse *parse, const run_store *runs, row_chunk_fn take,
                                        void *context, rlcst_error *error);

#endif
