/* Segments that wait to be sorted whole. They cannot be packed before it is known which letters occur. */
#ifndef RLBWT_CONSTRUCT_SORT_SPOOL_H
#define RLBWT_CONSTRUCT_SORT_SPOOL_H

#include "rlbwt/construct/sort/packed_text.h"
#include "support/base/buffer.h"
#include "support/spill/stream.h"

/* It must not be moved. */
typedef struct spool {
    spill_list letters, lengths; /* the lengths are the segments' */
    spill_writer letters_out, lengths_out;
    uint64_t count, open_length; /* the segments that have ended, and the letters after them */
    uint64_t letter_counts[256];
} spool;

void spool_init(spool *text, job *work);

RLCST_MUST_CHECK bool spool_add(spool *text, const uint8_t *letters, size_t length);
RLCST_MUST_CHECK bool spool_terminate(spool *text);

/* Moves the segments, of which the last has ended, into a packed text. */
RLCST_MUST_CHECK bool spool_pack(spool *text, packed_text *packed, letter_symbols *symbols);

void spool_free(spool *text);

#endif
