/* Writing the samples of SA (marks.h) and of ISA (walk.h) from a scan of SA in row order. A writer must not
 * move once begun, and a zeroed one can be freed. */
#ifndef RLBWT_SAMPLES_SAMPLE_WRITERS_H
#define RLBWT_SAMPLES_SAMPLE_WRITERS_H

#include "support/spill/bits.h"

typedef struct marks_writer {
    uint64_t length, rows, marks;
    unsigned shift;
    bit_writer *out; /* takes the positions as they come */
    spill_list directory, lows;
    bit_writer to_directory, to_lows;
} marks_writer;

void marks_begin(marks_writer *writer, uint64_t length, unsigned shift, bit_writer *out);
void marks_add(marks_writer *writer, const uint64_t *sa, size_t count);
RLCST_MUST_CHECK bool marks_end(marks_writer *writer);
void marks_writer_free(marks_writer *writer);

typedef struct row_samples_writer {
    uint64_t length, rows;
    unsigned shift;
    spill_list found; /* the number and the row of each sample */
    spill_writer to_found;
} row_samples_writer;

void row_samples_begin(row_samples_writer *writer, job *work, uint64_t length, unsigned shift);
void row_samples_add(row_samples_writer *writer, const uint64_t *sa, size_t count);
RLCST_MUST_CHECK bool row_samples_end(row_samples_writer *writer, bit_writer *out);
void row_samples_writer_free(row_samples_writer *writer);

#endif
