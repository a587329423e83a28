/* Compressing a stream in the format that a file's name asks for. The result depends only on the bytes, not
 * on the chunks in which they come. */
#ifndef SUPPORT_IO_COMPRESSOR_H
#define SUPPORT_IO_COMPRESSOR_H

#include "support/base/buffer.h"

typedef struct compressor compressor;

/* Whether a name ends as that of a compressed file does. */
bool compressor_wanted(const char *path);

/* For a name that wants one. NULL if there is no memory. */
compressor *compressor_create(const char *path);

/* Takes a chunk, and gives the compressed bytes that are ready, which last until the next call. `last` ends
 * the stream. The span has failed if there is no memory. */
span compressor_take(compressor *packer, const void *bytes, size_t size, bool last);

/* NULL is allowed. */
void compressor_free(compressor *packer);

#endif
