/* The bytes of a local file or pipe, decompressed as its first bytes say. htslib buffers the descriptor and
 * is never given a name, so no name can be taken for a URL. */
#ifndef SUPPORT_IO_BYTE_SOURCE_H
#define SUPPORT_IO_BYTE_SOURCE_H

#include "support/base/buffer.h"
#include "support/io/codec.h"
#include "support/io/file_stamp.h"
#include "support/io/input_report.h"

#include <htslib/bgzf.h>
#include <htslib/hfile.h>

typedef struct byte_source {
    input_place place; /* for messages; whoever counts the lines keeps it up to date */
    hFILE *file;
    bool by_line;   /* do not wait for more than a line of a file that is not compressed */
    int descriptor; /* that of `file` */
    file_stamp stamp;

    const codec *compression; /* or NULL */
    decoder state;
    bool in_member; /* `state` is started */
    buffer packed;
    size_t packed_at;

    BGZF *blocks; /* if the file starts as BGZF; it then owns `file` */
    bool in_bgzf; /* every member so far was a BGZF block */
} byte_source;

/* "-" is standard input. `path` outlives the source, which is to be closed even after a failure. */
RLCST_MUST_CHECK rlcst_status byte_source_open(byte_source *source, const char *path, bool decompress,
                                               rlcst_error *error);

/* What `decompress` does, for a caller that wanted to look at the stored bytes first. */
RLCST_MUST_CHECK rlcst_status byte_source_detect_compression(byte_source *source, rlcst_error *error);

/* Gives from 1 to `room` bytes, or 0 at the end. `room` is at least 2 and under 4 GiB. */
RLCST_MUST_CHECK rlcst_status byte_source_read(byte_source *source, uint8_t *bytes, size_t room, size_t *size,
                                               rlcst_error *error);

/* RLCST_ERROR_IO if the file has been written to since it was opened. byte_source_read asks at the end. */
RLCST_MUST_CHECK rlcst_status byte_source_check_unchanged(const byte_source *source, rlcst_error *error);

void byte_source_close(byte_source *source);

/* The error for a path that could not be opened, as errno tells. */
rlcst_status fail_opening(const char *path, rlcst_error *error);

#endif
