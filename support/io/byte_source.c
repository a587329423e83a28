#include "support/io/byte_source.h"

#include "support/base/memory.h"
#include "support/io/file_name.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { PACKED_SIZE = 32 << 10, BGZF_HEADER_SIZE = 18, BGZF_MARKER_SIZE = 28 };

static rlcst_status fail_reading(const byte_source *source, rlcst_error *error) {
    if (errno == EISDIR)
        return FAIL(error, RLCST_ERROR_IO, "%s: cannot read: Is a directory; name the files in it instead",
                    source->place.file);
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
    return FAIL_INPUT(error, source->place, "the %s data is corrupt%s", source->compression->name,
                      result == DECODED_NO_DICTIONARY
                          ? ", or was made with --patch-from or -D and needs another file; unpack it first"
                          : "");
}

static bool bgzf_block_is_next(hFILE *file) {
    uint8_t header[BGZF_HEADER_SIZE];
    return hpeek(file, header, sizeof header) == sizeof header && !memcmp(header, "\x1f\x8b\x08\x04", 4) &&
           !memcmp(header + 10, "\6\0BC\2\0", 6);
}

/* Looks at one more byte only while a magic number is still possible, as it may be long in coming. */
rlcst_status byte_source_detect_compression(byte_source *source, rlcst_error *error) {
    char start[CODEC_LONGEST_MAGIC];
    for (const codec *tried = codecs; tried < codecs + CODEC_COUNT && !source->compression; tried++) {
        size_t same = 0;
        for (ssize_t size; same < tried->magic_size; same++) {
            size = hpeek(source->file, start, same + 1);
            if (size < 0)
                return fail_reading(source, error);
            if ((size_t)size == same ||
                (same ? start[same] : start[0] & ~tried->free_bits) != tried->magic[same])
                break;
        }
        source->compression = same == tried->magic_size ? tried : NULL;
    }
    source->in_bgzf = source->compression == CODEC_GZIP && bgzf_block_is_next(source->file);
    source->blocks = source->in_bgzf ? bgzf_hopen(source->file, "r") : NULL;
    return source->in_bgzf && !source->blocks ? fail_memory(error) : RLCST_OK;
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
    source->descriptor = descriptor;
    source->stamp = file_stamp_of(descriptor);
    return decompress ? byte_source_detect_compression(source, error) : RLCST_OK;
}

/* Steps over the empty block that ends a BGZF file. htslib would go on to whatever follows it. */
static bool skip_bgzf_marker(hFILE *file) {
    static const uint8_t end[] = {BGZF_MARKER_SIZE - 1, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    uint8_t block[BGZF_MARKER_SIZE];
    return hpeek(file, block, sizeof block) == sizeof block &&
           !memcmp(block + sizeof block - sizeof end, end, sizeof end) &&
           hread(file, block, sizeof block) == sizeof block;
}

/* Has htslib inflate the next block, or clears in_bgzf. What follows the last block is left to the stream
 * decoder, since plain gzip or zeros may have been appended. */
static rlcst_status next_bgzf_block(byte_source *source, rlcst_error *error) {
    BGZF *blocks = source->blocks;
    uint8_t next;
    source->in_bgzf = bgzf_block_is_next(source->file);
    if (!source->in_bgzf && !blocks->last_block_eof && hpeek(source->file, &next, 1) == 0)
        return FAIL_INPUT(error, source->place,
                          "the file is truncated: it lacks the BGZF end-of-file marker");
    if (!source->in_bgzf)
        return RLCST_OK;
    if (skip_bgzf_marker(source->file)) {
        blocks->last_block_eof = 1;
        return RLCST_OK;
    }
    errno = 0;
    blocks->block_offset = 0;
    if (bgzf_read_block(blocks) == 0)
        return RLCST_OK;
    if (herrno(source->file))
        return fail_reading(source, error);
    if (blocks->errcode & BGZF_ERR_IO)
        return fail_truncated(source, error);
    return fail_decoding(source, errno == ENOMEM ? DECODED_NO_MEMORY : DECODED_CORRUPT, error);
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
    BGZF *blocks = source->blocks;
    while (status == RLCST_OK && source->in_bgzf && blocks->block_offset == blocks->block_length)
        status = next_bgzf_block(source, error);
    if (status == RLCST_OK && source->in_bgzf) {
        *size = min_u64(room, (size_t)(blocks->block_length - blocks->block_offset));
        memcpy(bytes, (const uint8_t *)blocks->uncompressed_block + blocks->block_offset, *size);
        blocks->block_offset += (int)*size;
        return RLCST_OK;
    }
    transfer moved = {.out = bytes, .out_size = room};
    for (bool ended = false; status == RLCST_OK && !ended && moved.out_size == room;)
        status = decode_some(source, &moved, &ended, error);
    *size = room - moved.out_size;
    return status;
}

static rlcst_status read_plain(byte_source *source, uint8_t *bytes, size_t room, size_t *size,
                               rlcst_error *error) {
    ssize_t got =
        source->by_line ? hgetln((char *)bytes, room, source->file) : hread(source->file, bytes, room);
    if (got < 0)
        return fail_reading(source, error);
    *size = (size_t)got;
    return RLCST_OK;
}

rlcst_status byte_source_check_unchanged(const byte_source *source, rlcst_error *error) {
    if (file_stamp_holds(&source->stamp, source->descriptor))
        return RLCST_OK;
    return FAIL_AT(error, RLCST_ERROR_IO, (input_place){.file = source->place.file},
                   "the file was changed while it was being read");
}

rlcst_status byte_source_read(byte_source *source, uint8_t *bytes, size_t room, size_t *size,
                              rlcst_error *error) {
    *size = 0;
    rlcst_status status =
        (source->compression ? read_compressed : read_plain)(source, bytes, room, size, error);
    return status == RLCST_OK && *size == 0 ? byte_source_check_unchanged(source, error) : status;
}

void byte_source_close(byte_source *source) {
    if (source->in_member)
        source->compression->stop(&source->state);
    if (source->blocks) {
        hclearerr(source->file); /* or htslib would not free the rest */
        bgzf_close(source->blocks);
    } else if (source->file) {
        hclose_abruptly(source->file);
    }
    buffer_free(&source->packed);
    *source = (byte_source){0};
}
