/* Each entry is a struct stat, and then the path with its NUL. */
#include "cst/build/updates.h"

#include <sys/stat.h>

rlcst_status updates_note(buffer *seen, const char *path, rlcst_error *error) {
    struct stat file;
    if (stat(path, &file) == 0) {
        buffer_append(seen, &file, sizeof file);
        buffer_append(seen, path, strlen(path) + 1);
    }
    return seen->failed ? fail_memory(error) : RLCST_OK;
}

/* A new file may get the number of one that is gone, so the time counts too. */
static bool same_file(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino &&
           one->st_mtim.tv_sec == other->st_mtim.tv_sec && one->st_mtim.tv_nsec == other->st_mtim.tv_nsec;
}

rlcst_status updates_check(const buffer *seen, const char *destination, rlcst_error *error) {
    struct stat target, then, now;
    if (stat(destination, &target) != 0)
        return RLCST_OK;
    for (size_t at = 0; at < seen->size;) {
        memcpy(&then, seen->bytes + at, sizeof then);
        const char *path = (const char *)seen->bytes + at + sizeof then;
        at += sizeof then + strlen(path) + 1;
        if (stat(path, &now) == 0 && same_file(&now, &target) && !same_file(&now, &then))
            return FAIL(error, RLCST_ERROR_IO,
                        "%s: was replaced by another program during the build, and is left as it now is; run "
                        "the command again",
                        destination);
    }
    return RLCST_OK;
}
