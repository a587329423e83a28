/* zlib, zstd, xz and bzip2 behind one streaming interface. A decoder handles one member of a file. */
#ifndef SUPPORT_IO_CODEC_H
#define SUPPORT_IO_CODEC_H

#include <bzlib.h>
#include <lzma.h>
#include <stdbool.h>
#include <zlib.h>
#include <zstd.h>

typedef union decoder {
    z_stream gzip;
    ZSTD_DStream *zstd;
    lzma_stream xz;
    bz_stream bzip2;
} decoder;

/* What is left to read and room to write. Both are under 4 GiB, since zlib and bzip2 count in 32 bits. */
typedef struct transfer {
    uint8_t *in, *out;
    size_t in_size, out_size;
} transfer;

typedef enum decoded {
    DECODED_PART,
    DECODED_MEMBER,
    DECODED_CORRUPT,
    DECODED_NO_DICTIONARY, /* or corrupt: a stream does not say that it refers to another file's bytes */
    DECODED_NO_MEMORY
} decoded;

typedef struct codec {
    const char *name;
    const char *magic;
    size_t magic_size;
    char free_bits;                /* of the first byte, which may have any value */
    bool (*start)(decoder *state); /* false if there is no memory, and then nothing is to be stopped */
    /* Advances `bytes`. DECODED_PART with no advance means that it needs more input. */
    decoded (*step)(decoder *state, transfer *bytes);
    void (*stop)(decoder *state);
} codec;

enum { CODEC_COUNT = 5, CODEC_LONGEST_MAGIC = 6 };

extern const codec codecs[CODEC_COUNT];

#define CODEC_GZIP (&codecs[0])

#endif
