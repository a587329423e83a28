/* Input files for tests: compressing bytes, and a path that reads them back without touching the disk. */
#ifndef TESTS_PACKING_H
#define TESTS_PACKING_H

#include "support/base/buffer.h"

typedef enum packing { PACK_NONE, PACK_GZIP, PACK_BGZF, PACK_ZSTD, PACK_XZ, PACK_BZIP2, PACK_COUNT } packing;

/* Appends one member, or for BGZF blocks of `BGZF_TEST_BLOCK` bytes and the end marker. */
void pack(packing method, const void *bytes, size_t size, buffer *out);

enum { BGZF_TEST_BLOCK = 1000, BGZF_MARKER_SIZE = 28 };

typedef struct memory_file {
    int descriptor;
    char path[32];
} memory_file;

memory_file memory_file_open(const void *bytes, size_t size);
void memory_file_close(memory_file *file);

#endif
