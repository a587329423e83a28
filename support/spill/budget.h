/* Working memory that counts against a job's budget. Taking some sends blocks of the job's lists to disk as
 * far as needed. Nothing is refused for the budget's sake: a stage sizes its work by budget_room. All of this
 * may be called from any thread, and a failure is left in the job. */
#ifndef SUPPORT_SPILL_BUDGET_H
#define SUPPORT_SPILL_BUDGET_H

#include "support/base/bits.h"
#include "support/base/job.h"

/* The most working memory that could still be taken, with every list on disk. */
static inline uint64_t budget_room(const job *work) {
    uint64_t budget = job_budget(work);
    return budget - min_u64(work->held, budget);
}

/* Whether a few huge pages make little difference to the budget. */
static inline bool budget_is_roomy(const job *work) {
    return job_budget(work) >= 128 << 20;
}

/* How many of the job's threads can have `bytes` each within half of the room; at least 1. */
static inline unsigned budget_threads(const job *work, uint64_t bytes) {
    return (unsigned)max_u64(min_u64(work->threads, budget_room(work) / 2 / max_u64(bytes, 1)), 1);
}

/* Counts memory that is allocated elsewhere. After a failure nothing is counted. */
RLCST_MUST_CHECK bool budget_take(job *work, uint64_t bytes);

static inline void budget_return(job *work, uint64_t bytes) {
    work->held -= bytes;
}

/* A zeroed array, aligned to a cache line and followed by BUFFER_SLACK more bytes; or NULL. Unlike malloc's,
 * a large one goes back to the system as soon as it is freed. */
void *budget_array(job *work, size_t count, size_t item_size) __attribute__((malloc));

/* `array` may be NULL. */
void budget_free(job *work, void *array);

#endif
