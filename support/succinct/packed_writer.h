/* Writing a packed array (packed.h) from left to right, into a section that need not fit in memory. */
#ifndef SUPPORT_SUCCINCT_PACKED_WRITER_H
#define SUPPORT_SUCCINCT_PACKED_WRITER_H

#include "support/spill/bits.h"
#include "support/spill/item.h"
#include "support/succinct/packed.h"

/* The `count` values follow, each by bit_writer_put. The section so far is a multiple of 8 bytes. */
static inline void packed_begin(bit_writer *out, uint64_t count, unsigned width) {
    bit_writer_put_u64(out, count);
    bit_writer_put_u64(out, width);
}

static inline void packed_end(bit_writer *out) {
    bit_writer_align(out, 8);
}

/* A whole array, from one field of a list's items. */
RLCST_MUST_CHECK bool packed_write(const spill_list *items, item_field field, unsigned width,
                                   bit_writer *out);

#endif
