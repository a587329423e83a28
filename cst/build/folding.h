/* From the letters of records to the segments of the text. What folding loses goes into the side tables. */
#ifndef CST_BUILD_FOLDING_H
#define CST_BUILD_FOLDING_H

#include "cst/build/census.h"
#include "cst/build/unsorted.h"
#include "cst/records/section.h"
#include "rlbwt/construct/front_end.h"

/* Starts zeroed but for the first six fields. */
typedef struct folding {
    rlcst_alphabet alphabet;
    bool both_strands;
    job *work;
    front_end *text;
    side_tables *side;
    unsorted_text *unsorted; /* if set, it takes the letters instead of the front end */

    uint64_t letters;           /* of all records so far */
    uint64_t symbols, segments; /* of the text so far */
    bool in_segment;
    census record; /* of the current record */
    /* For the other strand: the current record's segments, each followed by a 0. A long record's first ones
     * move on to the list. */
    buffer held;
    spill_list held_earlier;
} folding;

/* The next letters of the current record. */
RLCST_MUST_CHECK rlcst_status folding_add(folding *fold, const uint8_t *letters, size_t length,
                                          rlcst_error *error);

RLCST_MUST_CHECK rlcst_status folding_end_record(folding *fold, rlcst_error *error);

void folding_free(folding *fold);

#endif
