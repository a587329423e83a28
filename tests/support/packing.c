#include "tests/support/packing.h"

#include "support/io/codec.h"
#include "tests/support/testing.h"

#include <htslib/bgzf.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t pack_gzip(const void *bytes, size_t size, uint8_t *out, size_t room) {
    z_stream stream = {
        .next_in = (Bytef *)bytes, .avail_in = (uInt)size, .next_out = out, .avail_out = (uInt)room};
    require(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    require(deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    return stream.total_out;
}

static size_t pack_bgzf(const uint8_t *bytes, size_t size, uint8_t *out, size_t room) {
    size_t written = 0;
    for (size_t done = 0, count = 1; count > 0; done += count) {
        size_t block = room - written;
        count = min_u64(size - done, BGZF_TEST_BLOCK);
        require(bgzf_compress(out + written, &block, bytes + done, count, 1) == 0);
        written += block;
    }
    return written;
}

static size_t pack_zstd(const void *bytes, size_t size, uint8_t *out, size_t room) {
    ZSTD_CCtx *context = ZSTD_createCCtx();
    require(context && !ZSTD_isError(ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1)));
    size_t written = ZSTD_compress2(context, out, room, bytes, size);
    require(!ZSTD_isError(written));
    ZSTD_freeCCtx(context);
    return written;
}

void pack(packing method, const void *bytes, size_t size, buffer *out) {
    size_t room = 2 * size + 1024, written = 0;
    unsigned bzip2_size = (unsigned)room;
    uint8_t *result = must_allocate(room, 1);
    if (method == PACK_NONE)
        memcpy(result, bytes, written = size);
    if (method == PACK_GZIP)
        written = pack_gzip(bytes, size, result, room);
    if (method == PACK_BGZF)
        written = pack_bgzf(bytes, size, result, room);
    if (method == PACK_ZSTD)
        written = pack_zstd(bytes, size, result, room);
    if (method == PACK_XZ)
        require(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, bytes, size, result, &written, room) ==
                LZMA_OK);
    if (method == PACK_BZIP2) {
        require(BZ2_bzBuffToBuffCompress((char *)result, &bzip2_size, (char *)bytes, (unsigned)size, 1, 0,
                                         0) == BZ_OK);
        written = bzip2_size;
    }
    buffer_append(out, result, written);
    require(!out->failed);
    free(result);
}

memory_file memory_file_open(const void *bytes, size_t size) {
    memory_file file = {memfd_create("input", MFD_CLOEXEC), ""};
    require(file.descriptor >= 0 && write(file.descriptor, bytes, size) == (ssize_t)size);
    snprintf(file.path, sizeof file.path, "/dev/fd/%d", file.descriptor);
    return file;
}

void memory_file_close(memory_file *file) {
    require(close(file->descriptor) == 0);
}
