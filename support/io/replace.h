/* Writing a file so that its name holds either what it held before or the whole new content, whenever the
 * process dies. Where the file system allows, the new file has no name until it is complete, so that nothing
 * is left behind either. A device, a pipe or a name for an open descriptor, such as /dev/stdout, is written
 * directly. */
#ifndef SUPPORT_IO_REPLACE_H
#define SUPPORT_IO_REPLACE_H

#include "support/base/error.h"

#include <limits.h>

typedef struct replacement {
    int fd; /* to write to; it can be read too while it has no name */
    bool direct;
    const char *path;         /* the caller's, for messages */
    char target[PATH_MAX];    /* `path` with symbolic links followed */
    char temporary[PATH_MAX]; /* empty while the new file has no name */
} replacement;

/* Follows symbolic links to the name that holds the file or would hold it, but stops at a name for an open
 * descriptor. False with errno set if that fails. */
bool follow_links(const char *path, char target[PATH_MAX]);

/* Fails now if it is plain that the file could not be replaced later. The new file gets the owner, the group
 * and the permissions of the old one, as far as the system allows. After success, one of the two calls below
 * must follow. */
RLCST_MUST_CHECK rlcst_status replacement_begin(replacement *file, const char *path, rlcst_error *error);

/* Closes and renames; if `durable`, the file and its new name are flushed to the disk. A failure leaves the
 * earlier file. */
RLCST_MUST_CHECK rlcst_status replacement_commit(replacement *file, bool durable, rlcst_error *error);

/* Safe in a signal handler. */
void replacement_abandon(replacement *file);

/* False with errno set if not every byte could be written. */
bool write_fully(int fd, const void *bytes, size_t size);

#endif
