/* A job's temporary file. It has no name, so the system removes it however the process ends. */
#ifndef SUPPORT_SPILL_FILE_H
#define SUPPORT_SPILL_FILE_H

#include "support/base/job.h"

/* A descriptor, or -1. */
int spill_file_open(job *work);

/* Whether one can be made. */
RLCST_MUST_CHECK bool spill_file_try(job *work);

/* Reads or writes exactly `size` bytes. Those that were never written are read as zeros. */
bool spill_file_copy(job *work, int file, uint64_t offset, size_t size, void *bytes, bool writing);

#endif
