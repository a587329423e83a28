/* Writing the packed BWT from a scan of the rows. */
#ifndef RLBWT_PACKED_BWT_WRITER_H
#define RLBWT_PACKED_BWT_WRITER_H

#include "support/succinct/wavelet_writer.h"

/* It must not move once begun. A zeroed one can be freed. */
typedef struct packed_bwt_writer {
    job *work;
    uint64_t length, segments, rows, terminators, stand_ins;
    uint8_t stand_in;
    uint64_t *ends;                 /* the position of each segment's terminator */
    struct found_terminator *found; /* in row order */
    wavelet_writer letters;
} packed_bwt_writer;

RLCST_MUST_CHECK bool packed_bwt_begin(packed_bwt_writer *writer, job *work, uint64_t segments,
                                       const uint64_t letter_counts[256]);

/* Adds the next rows: their letters in the BWT, and their SA. */
void packed_bwt_add(packed_bwt_writer *writer, const int16_t *letters, const uint64_t *sa, size_t count);

/* Writes what packed_bwt_take reads, and with `cycle` also what packed_bwt_take_cycle does. */
RLCST_MUST_CHECK bool packed_bwt_end(packed_bwt_writer *writer, bool cycle, bit_writer *out);
void packed_bwt_writer_free(packed_bwt_writer *writer);

#endif
