/* Telling whether an open file has been written to. The system sets a file's time before it changes any byte,
 * so whatever was read before a stamp is found to hold belongs to the content that was stamped. */
#ifndef SUPPORT_IO_FILE_STAMP_H
#define SUPPORT_IO_FILE_STAMP_H

#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* All zeros for a pipe or a device, which therefore never counts as changed. The time of the last change of
 * status is left out, since renaming a new file into this one's place sets it and does no harm. */
typedef struct file_stamp {
    off_t size;
    struct timespec written;
    char start[64]; /* tells two indexes apart even if 'cp -p' has given them one time */
} file_stamp;

/* Both functions are safe in a signal handler. */
static inline file_stamp file_stamp_of(int descriptor) {
    file_stamp stamp = {0};
    struct stat about;
    if (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode) && about.st_size > 0 &&
        pread(descriptor, stamp.start, sizeof stamp.start, 0) >= 0) {
        stamp.size = about.st_size;
        stamp.written = about.st_mtim;
    }
    return stamp;
}

static inline bool file_stamp_holds(const file_stamp *stamp, int descriptor) {
    file_stamp now = file_stamp_of(descriptor);
    return now.size == stamp->size && now.written.tv_sec == stamp->written.tv_sec &&
           now.written.tv_nsec == stamp->written.tv_nsec &&
           !memcmp(now.start, stamp->start, sizeof now.start);
}

#endif
