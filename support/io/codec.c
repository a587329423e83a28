#include "support/io/codec.h"

#include <zstd_errors.h>

static void advance(transfer *bytes, size_t in_left, size_t out_left) {
    bytes->in += bytes->in_size - in_left;
    bytes->out += bytes->out_size - out_left;
    bytes->in_size = in_left;
    bytes->out_size = out_left;
}

static bool gzip_start(decoder *state) {
    enum { GZIP_WRAPPER = 16 };
    state->gzip = (z_stream){0};
    return inflateInit2(&state->gzip, MAX_WBITS + GZIP_WRAPPER) == Z_OK;
}

static decoded gzip_step(decoder *state, transfer *bytes) {
    z_stream *stream = &state->gzip;
    stream->next_in = bytes->in;
    stream->avail_in = (uInt)bytes->in_size;
    stream->next_out = bytes->out;
    stream->avail_out = (uInt)bytes->out_size;
    int code = inflate(stream, Z_NO_FLUSH);
    advance(bytes, stream->avail_in, stream->avail_out);
    if (code == Z_OK || code == Z_BUF_ERROR) /* the latter only says that nothing could be done */
        return DECODED_PART;
    if (code == Z_STREAM_END)
        return DECODED_MEMBER;
    return code == Z_MEM_ERROR ? DECODED_NO_MEMORY : DECODED_CORRUPT;
}

static void gzip_stop(decoder *state) {
    inflateEnd(&state->gzip);
}

/* Collections of genomes are often packed with --long=31, whose window zstd refuses by default. */
static bool zstd_start(decoder *state) {
    state->zstd = ZSTD_createDStream();
    if (state->zstd)
        ZSTD_DCtx_setParameter(state->zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return state->zstd;
}

static decoded zstd_step(decoder *state, transfer *bytes) {
    ZSTD_inBuffer in = {bytes->in, bytes->in_size, 0};
    ZSTD_outBuffer out = {bytes->out, bytes->out_size, 0};
    size_t code = ZSTD_decompressStream(state->zstd, &out, &in);
    advance(bytes, in.size - in.pos, out.size - out.pos);
    if (!ZSTD_isError(code))
        return code ? DECODED_PART : DECODED_MEMBER;
    ZSTD_ErrorCode cause = ZSTD_getErrorCode(code);
    if (cause == ZSTD_error_corruption_detected || cause == ZSTD_error_dictionary_wrong)
        return DECODED_NO_DICTIONARY;
    return cause == ZSTD_error_memory_allocation ? DECODED_NO_MEMORY : DECODED_CORRUPT;
}

static void zstd_stop(decoder *state) {
    ZSTD_freeDStream(state->zstd);
}

static bool xz_start(decoder *state) {
    state->xz = (lzma_stream)LZMA_STREAM_INIT;
    return lzma_stream_decoder(&state->xz, UINT64_MAX, 0) == LZMA_OK;
}

static decoded xz_step(decoder *state, transfer *bytes) {
    lzma_stream *stream = &state->xz;
    stream->next_in = bytes->in;
    stream->avail_in = bytes->in_size;
    stream->next_out = bytes->out;
    stream->avail_out = bytes->out_size;
    lzma_ret code = lzma_code(stream, LZMA_RUN);
    advance(bytes, stream->avail_in, stream->avail_out);
    if (code == LZMA_OK || code == LZMA_BUF_ERROR)
        return DECODED_PART;
    if (code == LZMA_STREAM_END)
        return DECODED_MEMBER;
    return code == LZMA_MEM_ERROR ? DECODED_NO_MEMORY : DECODED_CORRUPT;
}

static void xz_stop(decoder *state) {
    lzma_end(&state->xz);
}

static bool bzip2_start(decoder *state) {
    state->bzip2 = (bz_stream){0};
    return BZ2_bzDecompressInit(&state->bzip2, 0, 0) == BZ_OK;
}

static decoded bzip2_step(decoder *state, transfer *bytes) {
    bz_stream *stream = &state->bzip2;
    stream->next_in = (char *)bytes->in;
    stream->avail_in = (unsigned)bytes->in_size;
    stream->next_out = (char *)bytes->out;
    stream->avail_out = (unsigned)bytes->out_size;
    int code = BZ2_bzDecompress(stream);
    advance(bytes, stream->avail_in, stream->avail_out);
    if (code == BZ_OK)
        return DECODED_PART;
    if (code == BZ_STREAM_END)
        return DECODED_MEMBER;
    return code == BZ_MEM_ERROR ? DECODED_NO_MEMORY : DECODED_CORRUPT;
}

static void bzip2_stop(decoder *state) {
    BZ2_bzDecompressEnd(&state->bzip2);
}

const codec codecs[CODEC_COUNT] = {
    {"gzip", "\x1f\x8b", 2, 0, gzip_start, gzip_step, gzip_stop},
    {"zstd", "\x28\xb5\x2f\xfd", 4, 0, zstd_start, zstd_step, zstd_stop},
    /* A file may open with a skippable frame, as those of pzstd do. */
    {"zstd", "\x50\x2a\x4d\x18", 4, 0x0f, zstd_start, zstd_step, zstd_stop},
    {"xz", "\3757zXZ\0", 6, 0, xz_start, xz_step, xz_stop},
    {"bzip2", "BZh", 3, 0, bzip2_start, bzip2_step, bzip2_stop},
};
