#include "apps/cli/input/piped.h"

#include "support/base/system.h"
#include "support/io/file_name.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* No sequence file starts with this byte, compressed or not. */
enum { FIRST_BYTE_OF_INDEX = 0x89 };

static bool peek(int fd, unsigned char *byte) {
    off_t offset = lseek(fd, 0, SEEK_CUR);
    return offset >= 0 ? pread(fd, byte, 1, offset) == 1 : system_peek_pipe(fd, byte);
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
    int fd = system_is_unnamed_pipe(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0)
        return true;
    bool is_index = may_start_an_index(fd);
    close(fd);
    return is_index;
}
