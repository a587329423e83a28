#include "support/succinct/packed.h"

uint8_t *packed_put_zeros(buffer *out, uint64_t count, unsigned width) {
    buffer_put_u64(out, count);
    buffer_put_u64(out, width);
    return buffer_extend(out, divide_up(count * width, 64) * 8);
}

void packed_put(buffer *out, const uint64_t *values, uint64_t count) {
    uint64_t all = 0;
    for (uint64_t i = 0; i < count; i++)
        all |= values[i];
    unsigned width = packed_width(all);
    uint8_t *bytes = packed_put_zeros(out, count, width);
    for (uint64_t i = 0; bytes && i < count; i++)
        bits_set(bytes, i * width, width, values[i]);
}

packed packed_take(span *in) {
    uint64_t count = span_u64(in);
    uint64_t width = span_u64(in);
    if (width == 0 || width > BITS_MAX_WIDTH || count > UINT64_MAX / 64)
        in->failed = true;
    const uint8_t *bytes = span_take(in, divide_up(count * width, 64), 8);
    return bytes ? (packed){bytes, count, (unsigned)width} : (packed){NULL, 0, 1};
}
