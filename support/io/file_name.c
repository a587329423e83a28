#include "support/io/file_name.h"

#include "support/io/letters.h"

#include <strings.h>

enum { LONGEST_EXTENSION = 7 };

static const char *const compressions[] = {"gz", "gzip", "bgz", "bgzf", "zst", "zstd", "xz", "bz2", NULL};
static const char *const formats[] = {"fa",  "fasta", "fna",   "faa", "fas", "ffn", "fsa",
                                      "mfa", "fq",    "fastq", "bam", "txt", NULL};

/* Where the last extension of a name has its stop; `length` if it has none. One starts with a letter. */
static size_t extension_start(const char *name, size_t length) {
    const char *stop = memrchr(name, '.', length);
    size_t start = stop ? (size_t)(stop - name) : 0;
    return start > 0 && start + 1 < length && length - start <= LONGEST_EXTENSION + 1 && is_letter(stop[1])
               ? start
               : length;
}

static size_t strip_all(const char *name, size_t length, const char *const *extensions) {
    for (const char *const *known = extensions; *known;) {
        size_t start = extension_start(name, length), size = strlen(*known);
        bool strip = length - start == size + 1 && !strncasecmp(name + start + 1, *known, size);
        length = strip ? start : length;
        known = strip ? extensions : known + 1;
    }
    return length;
}

bool file_has_known_extension(const char *name) {
    size_t length = strlen(name);
    return strip_all(name, strip_all(name, length, compressions), formats) < length;
}

const char *file_stem(const char *path, size_t *length) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    if (file_is_standard_input(path))
        name = "stdin";
    size_t unpacked = strip_all(name, strlen(name), compressions);
    size_t stem = strip_all(name, unpacked, formats);
    *length = stem < unpacked ? stem : extension_start(name, unpacked);
    return name;
}
