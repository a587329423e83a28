/* Keeping an analysis within its job's memory limit. What it cannot do without is held or refused. Threads
 * and other aids to speed then get half of the room that is left, and what grows with the results the rest.
 */
#ifndef APPS_COMMON_MEMORY_LIMIT_H
#define APPS_COMMON_MEMORY_LIMIT_H

#include "support/base/bits.h"
#include "support/base/job.h"

#include <rlcst/records.h>

/* An open index: its sections, and the records and segments that it has unpacked. NULL takes nothing. */
static inline uint64_t limit_bytes_of(const rlcst_index *index) {
    return index ? rlcst_size(index) + 64 * rlcst_record_count(index) + 32 * rlcst_segment_count(index) : 0;
}

/* Counts `bytes` against the limit from now on, or refuses the stage. */
static inline rlcst_status limit_hold(job *work, uint64_t bytes, const char *stage, rlcst_error *error) {
    rlcst_status status = job_require_memory(work, bytes, stage, error);
    work->held += status == RLCST_OK ? bytes : 0;
    return status;
}

/* What may be spent on speed; more than anything needs if there is no limit. */
static inline uint64_t limit_spare(const job *work) {
    return (work->max_memory ? work->max_memory - min_u64(work->held, work->max_memory) : UINT64_MAX) / 2;
}

/* Holds room for as many of the job's threads as the limit allows, and returns their number. Each but the
 * first, which is held already, takes `bytes` and the results that wait for their turn in ordered_run. */
static inline unsigned limit_hold_threads(job *work, uint64_t bytes) {
    bytes += 12 << 20;
    uint64_t further = min_u64(work->threads - 1, limit_spare(work) / bytes);
    work->held += further * bytes;
    return 1 + (unsigned)further;
}

#endif
