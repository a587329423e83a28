/* Writing a section as a list of bytes: words and packed fields from left to right. */
#ifndef SUPPORT_SPILL_BITS_H
#define SUPPORT_SPILL_BITS_H

#include "support/base/buffer.h"
#include "support/spill/stream.h"

typedef struct bit_writer {
    spill_writer bytes;
    uint64_t pending; /* the bits of a byte that is not yet full */
    unsigned used;
} bit_writer;

/* Appends to a list of bytes. */
static inline bit_writer bit_writer_open(spill_list *bytes) {
    assert(bytes->item_size == 1);
    return (bit_writer){spill_writer_open(bytes), 0, 0};
}

/* `value` fits in `width` bits, which are at most 56. */
static ALWAYS_INLINE void bit_writer_put(bit_writer *out, uint64_t value, unsigned width) {
    assert(width <= 56 && value <= low_mask(width));
    if (UNLIKELY((uintptr_t)out->bytes.stop - (uintptr_t)out->bytes.at < 8) &&
        !spill_writer_flush(&out->bytes))
        return;
    uint64_t pending = out->pending | value << out->used;
    unsigned used = out->used + width;
    store_u64(out->bytes.at, pending);
    out->bytes.at += used / 8;
    out->pending = pending >> (used & ~7U);
    out->used = used % 8;
}

static inline void bit_writer_put_u64(bit_writer *out, uint64_t value) {
    bit_writer_put(out, value & UINT32_MAX, 32);
    bit_writer_put(out, value >> 32, 32);
}

/* Pads the list with zeros to a multiple of `alignment` bytes. */
void bit_writer_align(bit_writer *out, size_t alignment);

/* Appends a small buffer, and frees it. False if the buffer had failed. */
RLCST_MUST_CHECK bool bit_writer_take_buffer(bit_writer *out, buffer *bytes);

/* Appends a list of bytes after whole bytes, and frees it. */
RLCST_MUST_CHECK bool bit_writer_take_list(bit_writer *out, spill_list *bytes);

/* Pads to a whole byte. */
RLCST_MUST_CHECK bool bit_writer_close(bit_writer *out);

/* Appends a list of bytes to a buffer, which the budget does not count, and frees the list. */
RLCST_MUST_CHECK bool spill_into_buffer(spill_list *bytes, buffer *out);

/* Appends one list to another of the same items, and frees it. */
RLCST_MUST_CHECK bool spill_concatenate(spill_list *list, spill_list *tail);

#endif
