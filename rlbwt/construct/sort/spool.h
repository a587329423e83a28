/* Segments that wait to be sorted. They cannot be packed before it is known which letters occur. */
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
    uint64_t length;             /* all symbols so far */
    uint64_t letter_counts[256];
    spill_reader letters_in, lengths_in;
    uint64_t left; /* the symbols that are still to be taken of a segment, with its terminator */
} spool;

void spool_init(spool *text, job *work);

RLCST_MUST_CHECK bool spool_add(spool *text, const uint8_t *letters, size_t length);
RLCST_MUST_CHECK bool spool_terminate(spool *text);

/* Ends the writing, after a terminator. */
RLCST_MUST_CHECK bool spool_close(spool *text);

/* Moves the next `count` symbols of a closed spool to the start of a packed text of terminators. */
RLCST_MUST_CHECK bool spool_take(spool *text, const letter_symbols *symbols, const packed_text *packed,
                                 uint64_t count);

void spool_free(spool *text);

#endif
