#include "support/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEAST_STACK = 2 << 20 };

bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *context) {
    pthread_attr_t attributes;
    size_t stack = 0;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    if (pthread_attr_getstacksize(&attributes, &stack) == 0 && stack < LEAST_STACK)
        pthread_attr_setstacksize(&attributes, LEAST_STACK);
    bool started = pthread_create(thread, &attributes, run, context) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static uint64_t peak_by_rusage(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? 1024 * (uint64_t)usage.ru_maxrss : 0;
}

/* ---- The C library ---- */

/* glibc's strerror_r is not that of POSIX. */
const char *system_error_text(int code, char *scratch, size_t size) {
#ifdef __GLIBC__
    return strerror_r(code, scratch, size);
#else
    return strerror_r(code, scratch, size) == 0 ? scratch : "unknown error";
#endif
}

#if defined(__GLIBC__) && !defined(RLCST_PORTABLE)

#include <malloc.h>

void system_init_writers_lock(pthread_rwlock_t *lock) {
    pthread_rwlockattr_t attributes;
    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setkind_np(&attributes, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(lock, &attributes);
    pthread_rwlockattr_destroy(&attributes);
}

/* Left to itself glibc raises this, and then keeps what one stage of a build has freed: a third more memory.
 */
void system_return_large_blocks(void) {
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
}

#else

void system_init_writers_lock(pthread_rwlock_t *lock) {
    pthread_rwlock_init(lock, NULL);
}

void system_return_large_blocks(void) {
}

#endif

/* ---- The kernel ---- */

#if defined(__linux__) && !defined(RLCST_PORTABLE)

#include <sched.h>
#include <sys/vfs.h>
#include <sys/xattr.h>

/* As in linux/magic.h, which does not come with every C library. */
enum { FILE_SYSTEM_PROC = 0x9fa0, FILE_SYSTEM_PIPES = 0x50495045 };

static const char own_descriptors[] = "/proc/self/fd";

long system_cores(void) {
    cpu_set_t allowed;
    /* That fails on a machine with more cores than the set holds. */
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                               : sysconf(_SC_NPROCESSORS_ONLN);
}

void system_advise_huge_pages(void *start, size_t size) {
    (void)madvise(start, size, MADV_HUGEPAGE);
}

void system_drop_pages(const void *start, size_t size) {
    (void)madvise((void *)start, size, MADV_DONTNEED);
}

uint64_t system_peak_bytes(void) {
    static const char key[] = "VmHWM:";
    uint64_t peak = peak_by_rusage();
    FILE *status = fopen("/proc/self/status", "re");
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (!strncmp(line, key, strlen(key)))
            peak = 1024 * strtoull(line + strlen(key), NULL, 10);
    if (status)
        fclose(status);
    return peak;
}

int system_open_unnamed(const char *folder, bool linkable) {
    if (!linkable)
        return open(folder, O_RDWR | O_TMPFILE | O_EXCL | O_CLOEXEC, 0600);
    return access(own_descriptors, X_OK) == 0 ? open(folder, O_RDWR | O_TMPFILE | O_CLOEXEC, 0666) : -1;
}

bool system_link_unnamed(int fd, const char *path) {
    char unnamed[32];
    snprintf(unnamed, sizeof unnamed, "%s/%d", own_descriptors, fd);
    return linkat(AT_FDCWD, unnamed, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void system_start_writing(int fd, uint64_t offset, size_t size) {
    (void)sync_file_range(fd, (off_t)offset, (off_t)size, SYNC_FILE_RANGE_WRITE);
}

void system_copy_access_list(const char *from, int to) {
    static const char access_list[] = "system.posix_acl_access";
    char entries[4096];
    ssize_t size = getxattr(from, access_list, entries, sizeof entries);
    if (size > 0)
        (void)fsetxattr(to, access_list, entries, (size_t)size, 0);
}

bool system_is_mount_point(const char *path) {
#ifdef STATX_ATTR_MOUNT_ROOT
    struct statx more;
    return statx(AT_FDCWD, path, 0, 0, &more) == 0 && more.stx_attributes & STATX_ATTR_MOUNT_ROOT;
#else
    (void)path;
    return false;
#endif
}

static bool is_on(const char *path, long file_system) {
    struct statfs about;
    return statfs(path, &about) == 0 && (long)about.f_type == file_system;
}

bool system_is_unnamed_pipe(const char *path) {
    return is_on(path, FILE_SYSTEM_PIPES);
}

bool system_is_folder_of_descriptors(const char *folder) {
    return is_on(folder, FILE_SYSTEM_PROC);
}

bool system_is_folder_of_own_descriptors(const char *folder) {
    struct stat given, own;
    return stat(folder, &given) == 0 && stat(own_descriptors, &own) == 0 && given.st_ino == own.st_ino;
}

/* tee(2) copies from a pipe and leaves the bytes in it. */
bool system_peek_pipe(int fd, unsigned char *byte) {
    int copy[2];
    if (pipe2(copy, O_CLOEXEC) != 0)
        return false;
    bool seen = tee(fd, copy[1], 1, 0) == 1 && read(copy[0], byte, 1) == 1;
    close(copy[0]);
    close(copy[1]);
    return seen;
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter"

long system_cores(void) {
    return sysconf(_SC_NPROCESSORS_ONLN);
}

void system_advise_huge_pages(void *start, size_t size) {
}

void system_drop_pages(const void *start, size_t size) {
    (void)posix_madvise((void *)start, size, POSIX_MADV_DONTNEED);
}

uint64_t system_peak_bytes(void) {
    return peak_by_rusage();
}

int system_open_unnamed(const char *folder, bool linkable) {
    errno = ENOTSUP;
    return -1;
}

bool system_link_unnamed(int fd, const char *path) {
    errno = ENOTSUP;
    return false;
}

void system_start_writing(int fd, uint64_t offset, size_t size) {
}

void system_copy_access_list(const char *from, int to) {
}

bool system_is_mount_point(const char *path) {
    return false;
}

bool system_is_unnamed_pipe(const char *path) {
    return false;
}

bool system_is_folder_of_descriptors(const char *folder) {
    return false;
}

bool system_is_folder_of_own_descriptors(const char *folder) {
    return false;
}

bool system_peek_pipe(int fd, unsigned char *byte) {
    return false;
}

#endif
