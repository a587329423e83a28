/* RLCST_KIND_RECORDS: the text as it came, unsorted, for one-off jobs that index only a part of it. */
#ifndef CST_BUILD_UNSORTED_H
#define CST_BUILD_UNSORTED_H

#include "cst/index/index.h"

/* Two bits a symbol for DNA, and otherwise a byte. A terminator takes the room of a letter. Starts zeroed. */
typedef struct unsorted_text {
    buffer symbols;
    uint64_t length, segments;
} unsorted_text;

/* These two stand in for front_end_add and front_end_terminate. */
RLCST_MUST_CHECK rlcst_status unsorted_text_add(unsorted_text *text, rlcst_alphabet alphabet,
                                                const uint8_t *letters, size_t length, const job *work,
                                                rlcst_error *error);
RLCST_MUST_CHECK rlcst_status unsorted_text_terminate(unsorted_text *text, rlcst_alphabet alphabet,
                                                      const job *work, rlcst_error *error);

/* Stands in for index_assemble, and empties both `text` and `records`. */
RLCST_MUST_CHECK rlcst_status kind_records_assemble(const rlcst_build_options *options, unsorted_text *text,
                                                    buffer *records, bool qualified, rlcst_index **index,
                                                    rlcst_error *error);

#endif
