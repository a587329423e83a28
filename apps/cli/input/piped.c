#include "apps/cli/input/piped.h"

#include "support/io/file_name.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

/* No sequence file starts with this byte, compressed or not. */
enum { FIRST_BYTE_OF_INDEX = 0x89 };

/* tee(2) copies from a pipe and leaves the bytes in it. */
static bool peek(int fd, unsigned char *byte) {
    off_t offset = lseek(fd, 0, SEEK_CUR);
    if (offset >= 0)
        return pread(fd, byte, 1, offset) == 1;
    int copy[2];
    if (pipe2(copy, O_CLOEXEC) != 0)
        return false;
    bool seen = tee(fd, copy[1], 1, 0) == 1 && read(copy[0], byte, 1) == 1;
    close(copy[0]);
    close(copy[1]);
    return seen;
}

static bool may_start_an_index(int fd) {
    unsigned char byte;
    return !peek(fd, &byte) || byte == FIRST_BYTE_OF_INDEX;
}

bool piped_is_index(const char *path) {
    if (file_is_standard_input(path))
        return may_start_an_index(STDIN_FILENO);
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISFIFO(file.st_mode))
        return false;
    /* Closing a named pipe would cut off its writer. One from the shell's <(...) stays open in this process.
     */
    struct statfs system;
    bool is_unnamed = statfs(path, &system) == 0 && system.f_type == PIPEFS_MAGIC;
    int fd = is_unnamed ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0)
        return true;
    bool is_index = may_start_an_index(fd);
    close(fd);
    return is_index;
}
