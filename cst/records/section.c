#include "cst/records/section.h"

#include "support/base/memory.h"

#include <zstd.h>
#include <zstd_errors.h>

/* The streams may unpack to FREE_BYTES plus MOST_EXPANSION times the section's size. A writer pads a section
 * that packs better, so that a reader can refuse a small file which asks for much memory. */
enum { STREAM_COUNT = 8, FREE_BYTES = 1 << 20, MOST_EXPANSION = 64 };

static buffer *stream_of(records_section *content, size_t number) {
    side_tables *side = &content->side;
    buffer *const streams[STREAM_COUNT] = {
        &content->names,         &content->shapes,     &side->lower.distances, &side->lower.values,
        &side->uracil.distances, &side->uracil.values, &side->holes.distances, &side->holes.values};
    return streams[number];
}

static uint64_t size_of_steps(const step_table *table) {
    return table->distances.size + table->values.size;
}

uint64_t side_tables_memory(const side_tables *side) {
    return 2 * (size_of_steps(&side->lower) + size_of_steps(&side->uracil) + size_of_steps(&side->holes));
}

/* The best levels pack a few megabytes a second, which only a short stream can afford. */
static int level_for(size_t size, bool quickly) {
    if (quickly)
        return 1;
    return size <= 256 << 10 ? 17 : 6;
}

static bool pack_stream(const buffer *stream, bool quickly, buffer *out) {
    buffer_put_varint(out, stream->size);
    if (stream->failed || !stream->size)
        return !stream->failed;
    size_t bound = ZSTD_compressBound(stream->size);
    uint8_t *frame = memory_array(bound, 1);
    if (!frame)
        return false;
    /* With room for the bound, only an allocation can fail. */
    size_t size = ZSTD_compress(frame, bound, stream->bytes, stream->size, level_for(stream->size, quickly));
    if (!ZSTD_isError(size)) {
        buffer_put_varint(out, size);
        buffer_append(out, frame, size);
    }
    free(frame);
    return !ZSTD_isError(size);
}

rlcst_status records_section_pack(records_section *content, bool quickly, buffer *out, rlcst_error *error) {
    uint64_t unpacked = 0;
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        if (!pack_stream(stream_of(content, i), quickly, out))
            return fail_memory(error);
        unpacked += stream_of(content, i)->size;
    }
    uint64_t least = divide_up(max_u64(unpacked, FREE_BYTES) - FREE_BYTES, MOST_EXPANSION);
    if (out->size < least)
        buffer_extend(out, least - out->size);
    return out->failed ? fail_memory(error) : RLCST_OK;
}

static rlcst_status unpack_stream(span *in, uint64_t size, buffer *stream, rlcst_error *error) {
    uint64_t frame_size = span_varint(in);
    const void *frame = span_take(in, frame_size, 1);
    if (!frame)
        return fail_damaged(error, "records", "a stream is cut short");
    if (!buffer_extend(stream, size))
        return fail_memory(error);
    /* In one call zstd uses the output as its window, so a frame cannot make it allocate. */
    size_t unpacked = ZSTD_decompress(stream->bytes, size, frame, frame_size);
    if (ZSTD_getErrorCode(unpacked) == ZSTD_error_memory_allocation)
        return fail_memory(error);
    return unpacked == size ? RLCST_OK : fail_damaged(error, "records", "a stream does not unpack");
}

rlcst_status records_section_unpack(span in, records_section *content, rlcst_error *error) {
    uint64_t allowed = FREE_BYTES + MOST_EXPANSION * (uint64_t)in.size;
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        uint64_t size = span_varint(&in);
        if (in.failed)
            return fail_damaged(error, "records", "missing or cut short");
        if (size > allowed)
            return fail_damaged(error, "records", "it would unpack to more than its size allows");
        allowed -= size;
        rlcst_status status = size ? unpack_stream(&in, size, stream_of(content, i), error) : RLCST_OK;
        if (status != RLCST_OK)
            return status;
    }
    return RLCST_OK;
}

void records_section_free(records_section *content) {
    buffer_free(&content->names);
    buffer_free(&content->shapes);
    steps_free(&content->side.lower);
    steps_free(&content->side.uracil);
    steps_free(&content->side.holes);
}
