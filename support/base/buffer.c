#include "support/base/buffer.h"

#include "support/base/memory.h"

/* The slack is kept zeroed, because bits_set rewrites whole words. */
static uint8_t *claim(buffer *out, size_t size) {
    if (out->failed || size > PTRDIFF_MAX ||
        !MEMORY_RESERVE(out->bytes, out->capacity, out->size + size + BUFFER_SLACK)) {
        out->failed = true;
        return NULL;
    }
    uint8_t *room = out->bytes + out->size;
    out->size += size;
    memset(room + size, 0, BUFFER_SLACK);
    return room;
}

uint8_t *buffer_extend(buffer *out, size_t size) {
    uint8_t *room = claim(out, size);
    return room ? memset(room, 0, size) : NULL;
}

void buffer_append(buffer *out, const void *bytes, size_t size) {
    uint8_t *room = claim(out, size);
    if (room && size)
        memcpy(room, bytes, size);
}

void buffer_put_u64(buffer *out, uint64_t value) {
    buffer_append(out, &value, sizeof value);
}

void buffer_put_varint(buffer *out, uint64_t value) {
    uint8_t bytes[10];
    size_t size = 0;
    for (; value >= 128; value >>= 7)
        bytes[size++] = (uint8_t)(value | 128);
    bytes[size++] = (uint8_t)value;
    buffer_append(out, bytes, size);
}

void buffer_align(buffer *out, size_t alignment) {
    buffer_extend(out, (alignment - out->size % alignment) % alignment);
}

void buffer_free(buffer *out) {
    free(out->bytes);
    *out = (buffer){0};
}

const void *span_take(span *in, uint64_t count, size_t item_size) {
    size_t size;
    if (in->failed || !in->bytes || __builtin_mul_overflow(count, item_size, &size) ||
        size > in->size - in->at) {
        in->failed = true;
        return NULL;
    }
    in->at += size;
    return in->bytes + in->at - size;
}

uint64_t span_u64(span *in) {
    const void *bytes = span_take(in, 1, sizeof(uint64_t));
    return bytes ? load_u64(bytes) : 0;
}

uint64_t span_varint(span *in) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && !in->failed && in->at < in->size; shift += 7) {
        uint8_t byte = in->bytes[in->at++];
        value |= (uint64_t)(byte & 127) << shift;
        if (byte < 128)
            return value;
    }
    in->failed = true;
    return 0;
}

void span_align(span *in, size_t alignment) {
    span_take(in, (alignment - in->at % alignment) % alignment, 1);
}
