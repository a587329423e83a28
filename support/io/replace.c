#include "support/io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000 };

bool write_fully(int fd, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(fd, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* The length of the target's directory, with its closing slash. */
static int directory_length(const replacement *file) {
    const char *slash = strrchr(file->target, '/');
    return slash ? (int)(slash - file->target) + 1 : 0;
}

/* Creates a file under a free name beside the target, or gives the open unnamed file such a name. */
static bool take_temporary_name(replacement *file) {
    char unnamed[32];
    snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", file->fd);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        char name[PATH_MAX];
        if (snprintf(name, sizeof name, "%.*s.rlcst-%ld-%d.tmp", directory_length(file), file->target,
                     (long)getpid(), attempt) >= (int)sizeof name) {
            errno = ENAMETOOLONG;
            break;
        }
        if (file->fd >= 0 ? linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0
                          : (file->fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0) {
            memcpy(file->temporary, name, strlen(name) + 1);
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

static int open_unnamed(const replacement *file) {
    char directory[PATH_MAX + 1];
    snprintf(directory, sizeof directory, "%.*s.", directory_length(file), file->target);
    return access("/proc/self/fd", X_OK) == 0 ? open(directory, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666) : -1;
}

rlcst_status replacement_begin(replacement *file, const char *path, rlcst_error *error) {
    *file = (replacement){.fd = -1, .path = path};
    struct stat about;
    bool exists = stat(path, &about) == 0;
    file->direct = exists && !S_ISREG(about.st_mode);
    if (file->direct) {
        file->fd = open(path, O_WRONLY | O_CLOEXEC);
        return file->fd < 0 ? fail_errno(error, path, "write", errno) : RLCST_OK;
    }
    if (!*path || strlen(path) >= sizeof file->target)
        return fail_errno(error, path, "create", *path ? ENAMETOOLONG : ENOENT);
    if (!exists || !realpath(path, file->target))
        memcpy(file->target, path, strlen(path) + 1);
    file->fd = open_unnamed(file);
    if (file->fd < 0 && !take_temporary_name(file))
        return fail_errno(error, path, "create", errno);
    if (exists)
        (void)fchmod(file->fd, about.st_mode & 0777);
    return RLCST_OK;
}

rlcst_status replacement_commit(replacement *file, bool durable, rlcst_error *error) {
    bool ok = file->direct || ((!durable || fsync(file->fd) == 0 || errno == EINVAL) &&
                               (file->temporary[0] || take_temporary_name(file)));
    if (ok) {
        int fd = file->fd;
        file->fd = -1;
        ok = close(fd) == 0 && (file->direct || rename(file->temporary, file->target) == 0);
    }
    if (ok) {
        file->temporary[0] = '\0';
        return RLCST_OK;
    }
    int code = errno;
    replacement_abandon(file);
    return fail_errno(error, file->path, "write", code);
}

void replacement_abandon(replacement *file) {
    if (file->fd >= 0)
        close(file->fd);
    if (file->temporary[0])
        unlink(file->temporary);
    file->fd = -1;
    file->temporary[0] = '\0';
}
