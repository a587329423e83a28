#include "support/io/compressor.h"

#include "support/base/memory.h"

#include <bzlib.h>
#include <htslib/bgzf.h>
#include <lzma.h>
#include <strings.h>
#include <zstd.h>

/* The input is cut into chunks of one size, and each becomes a member of the file that stands by itself, as
 * in bgzip, pzstd and pbzip2. So no format needs any state between chunks. */
typedef struct member_format {
    size_t chunk_size;
    bool ends_empty; /* an empty member marks the end */
    /* *packed_size is the room before the call, and what was used after it. */
    bool (*pack)(uint8_t *bytes, size_t size, uint8_t *packed, size_t *packed_size);
} member_format;

struct compressor {
    const member_format *format;
    buffer chunk, packed;
};

static bool pack_bgzf(uint8_t *bytes, size_t size, uint8_t *packed, size_t *packed_size) {
    enum { DEFAULT_LEVEL = -1 };
    return bgzf_compress(packed, packed_size, bytes, size, DEFAULT_LEVEL) == 0;
}

static bool pack_zstd(uint8_t *bytes, size_t size, uint8_t *packed, size_t *packed_size) {
    ZSTD_CCtx *context = ZSTD_createCCtx();
    if (!context)
        return false;
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    *packed_size = ZSTD_compress2(context, packed, *packed_size, bytes, size);
    ZSTD_freeCCtx(context);
    return !ZSTD_isError(*packed_size);
}

static bool pack_xz(uint8_t *bytes, size_t size, uint8_t *packed, size_t *packed_size) {
    enum { PRESET = 1 }; /* its dictionary is as large as a chunk */
    size_t room = *packed_size;
    *packed_size = 0;
    return lzma_easy_buffer_encode(PRESET, LZMA_CHECK_CRC64, NULL, bytes, size, packed, packed_size, room) ==
           LZMA_OK;
}

static bool pack_bzip2(uint8_t *bytes, size_t size, uint8_t *packed, size_t *packed_size) {
    enum { LEVEL = 9 };
    unsigned used = (unsigned)*packed_size;
    int code = BZ2_bzBuffToBuffCompress((char *)packed, &used, (char *)bytes, (unsigned)size, LEVEL, 0, 0);
    *packed_size = used;
    return code == BZ_OK;
}

static const member_format *format_for(const char *path) {
    static const member_format bgzf = {BGZF_BLOCK_SIZE, true, pack_bgzf}, zstd = {4 << 20, false, pack_zstd},
                               xz = {1 << 20, false, pack_xz}, bzip2 = {890000, false, pack_bzip2};
    static const struct {
        const char *extension;
        const member_format *format;
    } known[] = {{".gz", &bgzf},  {".gzip", &bgzf}, {".bgz", &bgzf}, {".bgzf", &bgzf}, {".svgz", &bgzf},
                 {".zst", &zstd}, {".zstd", &zstd}, {".xz", &xz},    {".bz2", &bzip2}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(known); i++)
        if (!strcasecmp(extension, known[i].extension))
            return known[i].format;
    return NULL;
}

bool compressor_wanted(const char *path) {
    return format_for(path) != NULL;
}

compressor *compressor_create(const char *path) {
    compressor *packer = memory_zeroed(1, sizeof *packer);
    if (packer)
        packer->format = format_for(path);
    return packer;
}

static void pack_chunk(compressor *packer) {
    /* Every format grows by far less than this on bytes that it cannot compress. */
    size_t room = packer->chunk.size + packer->chunk.size / 8 + 1024, used = room;
    uint8_t *member = buffer_extend(&packer->packed, room), *bytes = buffer_extend(&packer->chunk, 0);
    if (member && bytes && packer->format->pack(packer->chunk.bytes, packer->chunk.size, member, &used))
        packer->packed.size -= room - used;
    else
        packer->packed.failed = true;
    packer->chunk.size = 0;
}

span compressor_take(compressor *packer, const void *bytes, size_t size, bool last) {
    const member_format *format = packer->format;
    packer->packed.size = 0;
    for (size_t done = 0, count; done < size; done += count) {
        if (packer->chunk.size == format->chunk_size)
            pack_chunk(packer);
        count = min_u64(size - done, format->chunk_size - packer->chunk.size);
        buffer_append(&packer->chunk, (const uint8_t *)bytes + done, count);
    }
    if (last && format->ends_empty && packer->chunk.size)
        pack_chunk(packer);
    if (last)
        pack_chunk(packer);
    return span_of(&packer->packed);
}

void compressor_free(compressor *packer) {
    if (!packer)
        return;
    buffer_free(&packer->chunk);
    buffer_free(&packer->packed);
    free(packer);
}
