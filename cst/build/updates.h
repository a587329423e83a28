/* The index files that a builder has read. Of two builds that add to one index at once, the later would
 * silently drop what the earlier has added, so it must notice that the file is no longer the one that it
 * read. */
#ifndef CST_BUILD_UPDATES_H
#define CST_BUILD_UPDATES_H

#include "support/base/buffer.h"
#include "support/base/error.h"

/* Before the file is opened. `seen` starts zeroed. */
RLCST_MUST_CHECK rlcst_status updates_note(buffer *seen, const char *path, rlcst_error *error);

/* RLCST_ERROR_IO if `destination` is one of those files, and has been replaced since. */
RLCST_MUST_CHECK rlcst_status updates_check(const buffer *seen, const char *destination, rlcst_error *error);

#endif
