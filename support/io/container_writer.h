/* Adding sections that may be larger than memory to a container, and writing an index file while they are
 * made. A section that goes to a file is mapped from there, so it is used like any other and takes no memory
 * until then. */
#ifndef SUPPORT_IO_CONTAINER_WRITER_H
#define SUPPORT_IO_CONTAINER_WRITER_H

#include "support/io/container.h"
#include "support/io/replace.h"
#include "support/spill/list.h"

typedef struct container_writer {
    job *work;
    /* The sections go to `fd`. That is the new file, unless it cannot be mapped or would need a name before
     * it is whole; it is then a temporary file, which is copied at the end. */
    replacement out;
    int fd;
    size_t planned, written; /* sections */
    uint64_t end;
    uint64_t checksums[CONTAINER_MAX_SECTIONS];
} container_writer;

/* The file will have exactly `sections` sections, and the bytes that container_write would give it. `path`
 * outlives the writer. Close the writer in any case. */
RLCST_MUST_CHECK rlcst_status container_writer_open(container_writer *writer, const char *path,
                                                    size_t sections, job *work, rlcst_error *error);

/* Writes what has been added in other ways, and replaces the file at the path. */
RLCST_MUST_CHECK rlcst_status container_writer_commit(container_writer *writer, const container *file,
                                                      rlcst_error *error);

/* Before the commit this leaves the earlier file. Mapped sections stay valid. */
void container_writer_close(container_writer *writer);

/* Makes a list of bytes a section, and frees it. Without a writer the section is held in memory against the
 * job's budget, or mapped from a temporary file if it would take more than half of the room. */
RLCST_MUST_CHECK bool container_add_list(container *file, container_writer *writer, const char *name,
                                         uint32_t version, spill_list *bytes);

#endif
