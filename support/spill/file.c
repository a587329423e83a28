#include "support/spill/file.h"

#include "support/base/bits.h"
#include "support/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *folder_of(const job *work) {
    const char *folder = work->folder ? work->folder : getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool fail_file(job *work, const char *action, int code) {
    rlcst_error error;
    error_format_errno(&error, folder_of(work), action, code);
    return job_fail(work, RLCST_ERROR_IO, "%s", error.message);
}

/* For file systems without unnamed files, such as NFS. The name exists only while the file is empty. */
static int open_and_unlink(const char *folder) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/.rlcst-XXXXXX", folder) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return -1;
    }
    int file = mkostemp(path, O_CLOEXEC);
    if (file >= 0)
        unlink(path);
    return file;
}

int spill_file_open(job *work) {
    int file = system_open_unnamed(folder_of(work), false);
    if (file < 0)
        file = open_and_unlink(folder_of(work));
    if (file < 0)
        fail_file(work, "make a temporary file", errno);
    return file;
}

bool spill_file_try(job *work) {
    int file = spill_file_open(work);
    if (file >= 0)
        close(file);
    return file >= 0;
}

static bool fail_full(job *work, int file, uint64_t end, int code) {
    struct stat status;
    uint64_t size = fstat(file, &status) == 0 ? max_u64((uint64_t)status.st_size, end) : end;
    rlcst_error error;
    error_format_errno(&error, folder_of(work), "write temporary files", code);
    return job_fail(work, RLCST_ERROR_IO,
                    "%s; they need at least %" PRIu64
                    "M: free some space, choose another folder or allow more "
                    "memory",
                    error.message, divide_up(size, 1 << 20));
}

bool spill_file_copy(job *work, int file, uint64_t offset, size_t size, void *bytes, bool writing) {
    for (size_t done = 0; done < size;) {
        uint8_t *at = (uint8_t *)bytes + done;
        ssize_t copied = writing ? pwrite(file, at, size - done, (off_t)(offset + done))
                                 : pread(file, at, size - done, (off_t)(offset + done));
        if (copied > 0) {
            done += (size_t)copied;
        } else if (copied == 0 && !writing) {
            memset(at, 0, size - done);
            break;
        } else if (copied == 0 || errno == ENOSPC || errno == EDQUOT || errno == EFBIG) {
            return fail_full(work, file, offset + size, copied ? errno : ENOSPC);
        } else if (errno != EINTR) {
            return fail_file(work, writing ? "write a temporary file" : "read a temporary file", errno);
        }
    }
    return true;
}
