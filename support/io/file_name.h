/* What an input file is called in messages, and what its genome is called. */
#ifndef SUPPORT_IO_FILE_NAME_H
#define SUPPORT_IO_FILE_NAME_H

#include <stdbool.h>
#include <string.h>

static inline bool file_is_standard_input(const char *path) {
    return !strcmp(path, "-");
}

static inline const char *file_title(const char *path) {
    return file_is_standard_input(path) ? "standard input" : path;
}

/* Whether a name ends as that of a sequence file or a compressed file does. */
bool file_has_known_extension(const char *name);

/* The name less its folder and extensions: *length bytes of `path`, or a static "stdin". Other stops stay,
 * since they carry versions and haplotypes, as in "GCF_000005845.2.fna.gz" and "HG002.mat.fa". */
const char *file_stem(const char *path, size_t *length);

#endif
