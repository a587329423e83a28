#include "support/io/replace.h"

#include "support/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, MOST_LINKS = 40 };

bool write_fully(int fd, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(fd, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* The length of a path's folder, with its closing slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

typedef struct folder_name {
    char text[PATH_MAX + 1];
} folder_name;

static folder_name folder_of(const char *path) {
    folder_name folder;
    snprintf(folder.text, sizeof folder.text, "%.*s.", folder_length(path), path);
    return folder;
}

/* A link in /proc stands for a file that is open already, and which renaming would detach. */
static bool names_descriptor(const char *path) {
    return system_is_folder_of_descriptors(folder_of(path).text);
}

bool follow_links(const char *path, char target[PATH_MAX]) {
    char link[PATH_MAX];
    size_t kept = 0, length = strlen(path);
    for (int links = 0; links <= MOST_LINKS; links++) {
        errno = ENAMETOOLONG;
        if (kept + length >= PATH_MAX)
            return false;
        memcpy(target + kept, links ? link : path, length);
        target[kept + length] = '\0';
        ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0 || names_descriptor(target))
            return true;
        kept = link[0] == '/' ? 0 : (size_t)folder_length(target);
        length = (size_t)size;
    }
    errno = ELOOP;
    return false;
}

/* Creates a file under a free name beside the target, or gives the open unnamed file such a name. */
static bool take_temporary_name(replacement *file) {
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        char name[PATH_MAX];
        if (snprintf(name, sizeof name, "%.*s.rlcst-%ld-%d.tmp", folder_length(file->target), file->target,
                     (long)getpid(), attempt) >= (int)sizeof name) {
            errno = ENAMETOOLONG;
            break;
        }
        if (file->fd >= 0 ? system_link_unnamed(file->fd, name)
                          : (file->fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0) {
            memcpy(file->temporary, name, strlen(name) + 1);
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

/* A descriptor of this process is copied, so that it keeps its place in the file for whoever writes next. */
static int open_descriptor(const char *target) {
    if (!system_is_folder_of_own_descriptors(folder_of(target).text))
        return open(target, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    int number = (int)strtol(target + folder_length(target), NULL, 10);
    errno = EBADF;
    return (fcntl(number, F_GETFL) & O_ACCMODE) == O_RDONLY ? -1 : fcntl(number, F_DUPFD_CLOEXEC, 0);
}

/* Why renaming over an existing file is bound to fail, or NULL. */
static const char *find_obstacle(const char *target, const struct stat *old) {
    folder_name name = folder_of(target);
    struct stat folder;
    if (faccessat(AT_FDCWD, name.text, W_OK, AT_EACCESS) != 0 && errno == EACCES)
        return "Permission denied: the new file is written beside the old one, in a folder that is protected";
    uid_t user = geteuid();
    if (stat(name.text, &folder) == 0 && folder.st_mode & S_ISVTX && user != 0 && user != old->st_uid &&
        user != folder.st_uid)
        return "it belongs to another user, and in a sticky folder only the owner may replace a file";
    if (system_is_mount_point(target))
        return "it is mounted by itself, as into a container; mount its folder instead";
    return NULL;
}

/* If the group cannot be kept, the one that takes its place gets no more rights than anyone had. */
static void inherit_access(const replacement *file, const struct stat *old) {
    mode_t mode = old->st_mode & 0777;
    if (fchown(file->fd, old->st_uid, old->st_gid) != 0 && fchown(file->fd, (uid_t)-1, old->st_gid) != 0)
        mode &= (mode_t)~S_IRWXG | (mode & S_IRWXO) << 3;
    system_copy_access_list(file->target, file->fd);
    (void)fchmod(file->fd, mode);
}

rlcst_status replacement_begin(replacement *file, const char *path, rlcst_error *error) {
    *file = (replacement){.fd = -1, .path = path};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if ((!exists && (errno != ENOENT || !*path)) || !follow_links(path, file->target))
        return fail_errno(error, path, "create", errno);
    bool descriptor = exists && names_descriptor(file->target);
    file->direct = descriptor || (exists && !S_ISREG(old.st_mode));
    if (file->direct) {
        file->fd = descriptor ? open_descriptor(file->target) : open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
        return file->fd < 0 ? fail_errno(error, path, "write", errno) : RLCST_OK;
    }
    const char *obstacle = exists ? find_obstacle(file->target, &old) : NULL;
    if (obstacle)
        return FAIL(error, RLCST_ERROR_IO, "%s: cannot replace: %s", path, obstacle);
    file->fd = system_open_unnamed(folder_of(file->target).text, true);
    if (file->fd < 0 && !take_temporary_name(file))
        return fail_errno(error, path, "create", errno);
    if (exists)
        inherit_access(file, &old);
    return RLCST_OK;
}

/* The file is in place by now, so a folder that cannot be read or flushed is no failure. */
static void flush_folder(const char *target) {
    int folder = open(folder_of(target).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return;
    (void)fsync(folder);
    close(folder);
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
        if (durable && !file->direct)
            flush_folder(file->target);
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
