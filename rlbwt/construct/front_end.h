/* From a stream of segments to a sorted text. */
#ifndef RLBWT_CONSTRUCT_FRONT_END_H
#define RLBWT_CONSTRUCT_FRONT_END_H

#include "rlbwt/construct/pfp/runs.h"
#include "rlbwt/construct/sorted_text.h"
#include "support/base/job.h"

typedef struct front_end front_end;

/* `work` outlives the front end and the text that it sorts. */
RLCST_MUST_CHECK rlcst_status front_end_create(rlcst_front_end method, job *work, front_end **created,
                                               rlcst_error *error);

pfp_tuning front_end_default_tuning(void);

RLCST_MUST_CHECK rlcst_status front_end_create_tuned(rlcst_front_end method, pfp_tuning tuning, job *work,
                                                     front_end **created, rlcst_error *error);

/* Appends folded letters, any of the 256 bytes, to the current segment. */
RLCST_MUST_CHECK rlcst_status front_end_add(front_end *text, const uint8_t *letters, size_t length,
                                            rlcst_error *error);

/* Ends the current segment, which is not empty, with its terminator. */
RLCST_MUST_CHECK rlcst_status front_end_terminate(front_end *text, rlcst_error *error);

/* Sorts a text of at least one segment, and releases all else that the front end holds. */
RLCST_MUST_CHECK rlcst_status front_end_finish(front_end *text, sorted_text **sorted, rlcst_error *error);

void front_end_free(front_end *text);

#endif
