/* The index file: a table of named, versioned and checksummed sections (docs/format.md). A section is used in
 * place, whether it was just built or lies in a mapped file. It starts on a multiple of 64 bytes in a file,
 * and of 16 in memory, and BUFFER_SLACK readable bytes follow it. */
#ifndef SUPPORT_IO_CONTAINER_H
#define SUPPORT_IO_CONTAINER_H

#include "support/base/buffer.h"
#include "support/base/job.h"

enum { CONTAINER_MAX_SECTIONS = 64, SECTION_NAME_SIZE = 16, CONTAINER_ALIGNMENT = 64 };

typedef struct section {
    char name[SECTION_NAME_SIZE]; /* ends with a NUL */
    uint32_t version;
    bool optional; /* a reader that does not know it may skip it */
    bool unknown;  /* of a name or a version that this release cannot read, and so as good as absent */

    const uint8_t *bytes;
    size_t size;
    uint8_t *owned;     /* what holds them, if they were built and not read */
    size_t mapped_size; /* of that, if it is a mapping; see container_writer.h */
} section;

/* Starts zeroed. */
typedef struct container {
    section sections[CONTAINER_MAX_SECTIONS];
    size_t count;
    uint8_t *file; /* the mapping or the copy that a read container's sections lie in */
    size_t file_size, mapped_size;
    bool sparing; /* little of the file will be used, so checking it must not leave it in memory */
} container;

/* Makes `content` a section, and leaves the buffer empty in any case. RLCST_ERROR_MEMORY if it had failed.
 * Sections are saved in the order in which they were added. Not for two threads at once. */
RLCST_MUST_CHECK rlcst_status container_add(container *file, const char *name, uint32_t version,
                                            buffer *content, rlcst_error *error);

/* A section's bytes; a failed span if there is no such section. */
span container_section(const container *file, const char *name);
/* 0 if there is no such section. */
uint32_t container_version(const container *file, const char *name);

/* A section that a reader knows, in every version from 1 to `newest`. */
typedef struct section_format {
    const char *name;
    uint32_t newest;
    const char *forms[3]; /* what each version is called, if anything */
} section_format;

/* RLCST_ERROR_TOO_NEW if a section is of none of the formats, and not optional. */
RLCST_MUST_CHECK rlcst_status container_check_formats(container *file, const section_format *formats,
                                                      size_t count, rlcst_error *error);

/* These check the table but not the sections. Only messages about I/O hold the path. */
RLCST_MUST_CHECK rlcst_status container_read_file(container *file, const char *path, bool copy,
                                                  rlcst_error *error);
RLCST_MUST_CHECK rlcst_status container_read_memory(container *file, const void *bytes, size_t size,
                                                    rlcst_error *error);

/* Compares the sections of a container that was read with their checksums. */
RLCST_MUST_CHECK rlcst_status container_check_sums(const container *file, job *work, rlcst_error *error);

bool container_is_file(const char *path);

/* The mapping that a built section lies in, whose pages can be dropped at any time; empty if it has none. */
span container_mapping(const container *file, const char *name);

static inline uint64_t container_aligned(uint64_t size) {
    return divide_up(size, CONTAINER_ALIGNMENT) * CONTAINER_ALIGNMENT;
}

/* The header and the table, which come before the first section. */
uint64_t container_front_size(size_t section_count);
void container_put_front(const container *file, const uint64_t *checksums, buffer *out);

/* The bytes that container_write writes. */
uint64_t container_size(const container *file);
RLCST_MUST_CHECK rlcst_status container_write(const container *file, const char *path, rlcst_error *error);

void container_free(container *file);

#endif
