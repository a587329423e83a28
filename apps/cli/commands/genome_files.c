#include "apps/cli/commands/genome_files.h"

#include "apps/cli/io/output.h"

#include <errno.h>
#include <sys/stat.h>

rlcst_status genome_files_begin(const char *folder, rlcst_error *error) {
    return mkdir(folder, 0777) == 0 || errno == EEXIST ? RLCST_OK
                                                       : fail_errno(error, folder, "create", errno);
}

/* A name from an index must neither lead out of the folder nor hide its file, so those marks are written as
 * in a URL. */
static void put_file_name(output *out, const char *genome) {
    for (const char *at = genome; *at; at++) {
        if (*at == '/' || (*at == '.' && at == genome))
            output_text(out, *at == '/' ? "%2F" : "%2E");
        else
            output_char(out, *at);
    }
    if (!*genome)
        output_text(out, "unnamed");
}

rlcst_status genome_files_name(const char *folder, const char *genome, const char *extension,
                               genome_path *path, rlcst_error *error) {
    output name = {0};
    output_format(&name, "%s/", folder);
    put_file_name(&name, genome);
    output_bytes(&name, extension, strlen(extension) + 1);
    struct stat about;
    rlcst_status status = RLCST_OK;
    if (lstat(name.bytes, &about) == 0)
        status = FAIL(error, RLCST_ERROR_IO, "%s: exists, and is not overwritten; choose another folder",
                      name.bytes);
    else if (errno != ENOENT || name.size > sizeof path->text)
        status = fail_errno(error, name.bytes, "create", errno);
    else
        memcpy(path->text, name.bytes, name.size);
    output_free(&name);
    return status;
}
