#include "support/io/byte_source.h"

#include "support/base/memory.h"
#include "support/io/file_name.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    PACKED_SIZE = 32 << 10,
    BGZF_HEADER_SIZE = 18,
    BGZF_SMALLEST = 28,
    BGZF_MOST_INFLATED = 64 << 10,
    BGZF_MOST_BLOCKS = 64, /* in a batch, whatever the threads, so that an error is met at the same line */
};

static rlcst_status fail_reading(const byte_source *source, rlcst_error *error) {
    return fail_errno(error, source->place.file, "read", errno);
}

static rlcst_status fail_truncated(const byte_source *source, rlcst_error *error) {
    return FAIL_INPUT(error, source->place, "the file is truncated: its %s data ends too early",
                      source->compression->name);
}

static rlcst_status fail_decoding(const byte_source *source, decoded result, rlcst_error *error) {
    if (result == DECODED_NO_MEMORY)
        return FAIL_AT(error, RLCST_ERROR_MEMORY, source->place,
                       "out of memory for the window that its %s data asks for", source->compression->name);
    return FAIL_INPUT(error, source->place, "the %s data is corrupt", source->compression->name);
}

/* The size of the BGZF block that comes next, or 0 if something else does. */
static size_t peek_bgzf_block(hFILE *file) {
    uint8_t header[BGZF_HEADER_SIZE];
    if (hpeek(file, header, sizeof header) != sizeof header || memcmp(header, "\x1f\x8b\x08\x04", 4) != 0 ||
        memcmp(header + 10, "\6\0BC\2\0", 6) != 0)
        return 0;
    size_t size = header[16] + 256U * header[17] + 1;
    return size >= BGZF_SMALLEST ? size : 0;
}

/* Looks at one more byte only while a magic number is still possible, as it may be long in coming. */
static rlcst_status detect_compression(byte_source *source, rlcst_error *error) {
    char start[CODEC_LONGEST_MAGIC];
    for (const codec *tried = codecs; tried < codecs + CODEC_COUNT && !source->compression; tried++) {
        size_t same = 0;
        for (ssize_t size; same < tried->magic_size; same++) {
            size = hpeek(source->file, start, same + 1);
            if (size < 0)
                return fail_reading(source, error);
            if ((size_t)size == same || start[same] != tried->magic[same])
                break;
        }
        source->compression = same == tried->magic_size ? tried : NULL;
    }
    source->in_bgzf = source->compression == CODEC_GZIP && peek_bgzf_block(source->file);
    return RLCST_OK;
}

rlcst_status fail_opening(const char *path, rlcst_error *error) {
    if (errno == ENOENT && strstr(path, "://"))
        return FAIL(error, RLCST_ERROR_IO,
                    "%s: cannot open: No such file; only local files are read, so download it first", path);
    return fail_errno(error, file_title(path), "open", errno);
}

rlcst_status byte_source_open(byte_source *source, const char *path, bool decompress, rlcst_error *error) {
    *source = (byte_source){.place = {.file = file_title(path)}};
    int descriptor = file_is_standard_input(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                  : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0)
        return fail_opening(path, error);
    source->file = hdopen(descriptor, "r");
    if (!source->file) {
        close(descriptor);
        return fail_memory(error);
    }
    return decompress ? detect_compression(source, error) : RLCST_OK;
}

/* Blocks that lie end to end in source->packed, and will in source->inflated. */
typedef struct bgzf_batch {
    byte_source *source;
    size_t count;
    size_t packed[BGZF_MOST_BLOCKS + 1], inflated[BGZF_MOST_BLOCKS + 1];
} bgzf_batch;

static rlcst_status inflate_block(void *context, size_t block, unsigned worker, rlcst_error *error) {
    (void)worker;
    bgzf_batch *batch = context;
    transfer bytes = {batch->source->packed.bytes + batch->packed[block],
                      batch->source->inflated.bytes + batch->inflated[block],
                      batch->packed[block + 1] - batch->packed[block],
                      batch->inflated[block + 1] - batch->inflated[block]};
    decoder state;
    if (!CODEC_GZIP->start(&state))
        return fail_memory(error);
    decoded result = CODEC_GZIP->step(&state, &bytes);
    CODEC_GZIP->stop(&state);
    if (result != DECODED_MEMBER || bytes.in_size || bytes.out_size)
        return fail_decoding(batch->source, result, error);
    return RLCST_OK;
}

static rlcst_status gather_blocks(byte_source *source, bgzf_batch *batch, rlcst_error *error) {
    source->packed.size = 0;
    for (size_t size; batch->count < BGZF_MOST_BLOCKS && (size = peek_bgzf_block(source->file));
         batch->count++) {
        uint8_t *block = buffer_extend(&source->packed, size);
        if (!block)
            return fail_memory(error);
        ssize_t got = hread(source->file, block, size);
        if (got != (ssize_t)size)
            return got < 0 ? fail_reading(source, error) : fail_truncated(source, error);
        uint32_t inflated = load_u32(block + size - sizeof inflated);
        if (inflated > BGZF_MOST_INFLATED)
            return fail_decoding(source, DECODED_CORRUPT, error);
        source->bgzf_closed = inflated == 0;
        batch->packed[batch->count + 1] = source->packed.size;
        batch->inflated[batch->count + 1] = batch->inflated[batch->count] + inflated;
    }
    return RLCST_OK;
}

/* BGZF blocks state both their sizes, so they can be inflated side by side. What follows the last is left to
 * the stream decoder, since plain gzip may have been appended. */
static rlcst_status inflate_batch(byte_source *source, rlcst_error *error) {
    job alone;
    job_init(&alone, 1);
    job *work = source->work ? source->work : &alone;
    bgzf_batch batch = {.source = source};
    rlcst_status status = gather_blocks(source, &batch, error);
    source->inflated.size = source->inflated_at = 0;
    if (status == RLCST_OK && !buffer_extend(&source->inflated, batch.inflated[batch.count]))
        status = fail_memory(error);
    if (status == RLCST_OK)
        status = job_run(work, work->threads, batch.count, inflate_block, &batch, error);
    source->packed.size = 0;
    source->in_bgzf = batch.count > 0;
    uint8_t next;
    if (status == RLCST_OK && !source->in_bgzf && !source->bgzf_closed && hpeek(source->file, &next, 1) == 0)
        return FAIL_INPUT(error, source->place,
                          "the file is truncated: it lacks the BGZF end-of-file marker");
    return status;
}

static rlcst_status refill_packed(byte_source *source, rlcst_error *error) {
    buffer *packed = &source->packed;
    if (!MEMORY_RESERVE(packed->bytes, packed->capacity, PACKED_SIZE))
        return fail_memory(error);
    ssize_t size = hread(source->file, packed->bytes, PACKED_SIZE);
    if (size < 0)
        return fail_reading(source, error);
    packed->size = (size_t)size;
    source->packed_at = 0;
    return RLCST_OK;
}

/* One call of the decoder, on a file that may have any number of members with zeros between them. */
static rlcst_status decode_some(byte_source *source, transfer *bytes, bool *ended, rlcst_error *error) {
    const buffer *packed = &source->packed;
    rlcst_status status = source->packed_at < packed->size ? RLCST_OK : refill_packed(source, error);
    if (status != RLCST_OK)
        return status;
    if (!source->in_member) {
        while (source->packed_at < packed->size && !packed->bytes[source->packed_at])
            source->packed_at++;
        *ended = packed->size == 0;
        if (source->packed_at == packed->size)
            return RLCST_OK;
        source->in_member = source->compression->start(&source->state);
        if (!source->in_member)
            return fail_memory(error);
    }
    size_t room = bytes->out_size;
    bytes->in = packed->bytes + source->packed_at;
    bytes->in_size = packed->size - source->packed_at;
    decoded result = source->compression->step(&source->state, bytes);
    source->packed_at = packed->size - bytes->in_size;
    if (result == DECODED_PART)
        return packed->size == 0 && bytes->out_size == room ? fail_truncated(source, error) : RLCST_OK;
    source->compression->stop(&source->state);
    source->in_member = false;
    return result == DECODED_MEMBER ? RLCST_OK : fail_decoding(source, result, error);
}

static rlcst_status read_compressed(byte_source *source, uint8_t *bytes, size_t room, size_t *size,
                                    rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && source->in_bgzf && source->inflated_at == source->inflated.size)
        status = inflate_batch(source, error);
    if (status == RLCST_OK && source->in_bgzf) {
        *size = min_u64(room, source->inflated.size - source->inflated_at);
        memcpy(bytes, source->inflated.bytes + source->inflated_at, *size);
        source->inflated_at += *size;
        return RLCST_OK;
    }
    transfer moved = {.out = bytes, .out_size = room};
    for (bool ended = false; status == RLCST_OK && !ended && moved.out_size == room;)
        status = decode_some(source, &moved, &ended, error);
    *size = room - moved.out_size;
    return status;
}

rlcst_status byte_source_read(byte_source *source, uint8_t *bytes, size_t room, size_t *size,
                              rlcst_error *error) {
    *size = 0;
    if (source->compression)
        return read_compressed(source, bytes, room, size, error);
    ssize_t got =
        source->by_line ? hgetln((char *)bytes, room, source->file) : hread(source->file, bytes, room);
    if (got < 0)
        return fail_reading(source, error);
    *size = (size_t)got;
    return RLCST_OK;
}

void byte_source_close(byte_source *source) {
    if (source->in_member)
        source->compression->stop(&source->state);
    if (source->file)
        hclose_abruptly(source->file);
    buffer_free(&source->packed);
    buffer_free(&source->inflated);
    *source = (byte_source){0};
}
