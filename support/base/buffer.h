/* Writing bytes to a growing buffer, and reading them back within bounds. Both remember a failure, so a
 * caller checks once, after the last field. */
#ifndef SUPPORT_BASE_BUFFER_H
#define SUPPORT_BASE_BUFFER_H

#include "support/base/bits.h"

/* This many readable bytes follow the data of every buffer and of every section of an index, so that a
 * packed field or a vector may be loaded whole at the very end. */
enum { BUFFER_SLACK = 64 };

/* Starts zeroed. */
typedef struct buffer {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed; /* an allocation failed, and nothing is appended any more */
} buffer;

/* Appends `size` zero bytes and returns them, or NULL. They move at the next append. */
uint8_t *buffer_extend(buffer *out, size_t size);
void buffer_append(buffer *out, const void *bytes, size_t size);
void buffer_put_u64(buffer *out, uint64_t value);
/* Seven bits a byte, lowest first; the top bit says that more follow. */
void buffer_put_varint(buffer *out, uint64_t value);
/* Pads with zeros to a multiple of `alignment`. */
void buffer_align(buffer *out, size_t alignment);
void buffer_free(buffer *out);

/* Bytes that someone else owns, with a reading position. */
typedef struct span {
    const uint8_t *bytes;
    size_t size, at;
    bool failed; /* a read went past the end, or the span does not exist */
} span;

static inline span span_of(const buffer *in) {
    return (span){in->bytes, in->size, 0, in->failed};
}

/* The next `count` items, or NULL if there are fewer. */
const void *span_take(span *in, uint64_t count, size_t item_size);
/* 0 after a failure. */
uint64_t span_u64(span *in);
uint64_t span_varint(span *in);
void span_align(span *in, size_t alignment);

#endif
