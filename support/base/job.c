#include "support/base/job.h"

#include "support/base/bits.h"
#include "support/base/machine.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void job_init(job *work, unsigned threads) {
    *work = (job){.threads = (unsigned)min_u64(threads ? threads : machine_cores(), JOB_MAX_THREADS),
                  .held = JOB_FIRST_HELD,
                  .most = BUILD_LIMITS_INIT,
                  .reporting = ATOMIC_FLAG_INIT,
                  .store_lock = PTHREAD_MUTEX_INITIALIZER,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .turned.changed = PTHREAD_COND_INITIALIZER,
                  .crew.posted.changed = PTHREAD_COND_INITIALIZER};
}

static uint64_t default_budget;

/* The rest is left to the system, whose cache also makes temporary files fast. */
static void read_default_budget(void) {
    default_budget = machine_memory() / 4 * 3;
}

uint64_t job_budget(const job *work) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (work->max_memory)
        return work->max_memory;
    pthread_once(&once, read_default_budget);
    return default_budget;
}

void job_stop(job *work) {
    pthread_mutex_lock(&work->lock);
    work->stopped = true;
    job_announce(&work->turned);
    pthread_mutex_unlock(&work->lock);
}

/* For the thread that has set `reporting`. */
static void report(job *work, const char *stage, uint64_t done, uint64_t total) {
    if (!work->stopped && work->progress(work->context, stage, done, total))
        job_stop(work);
    atomic_flag_clear(&work->reporting);
}

rlcst_status job_progress(job *work, const char *stage, uint64_t done, uint64_t total, rlcst_error *error) {
    if (work->progress && !atomic_flag_test_and_set(&work->reporting))
        report(work, stage, done, total);
    return work->stopped ? FAIL(error, RLCST_STOPPED, "cancelled") : RLCST_OK;
}

rlcst_status job_refuse_memory(const job *work, uint64_t bytes, const char *stage, rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_MEMORY,
                "%s needs about %" PRIu64 "M of memory, but the limit is %" PRIu64 "M", stage,
                divide_up(work->held + bytes, 1 << 20), job_budget(work) >> 20);
}

rlcst_status job_require_memory(const job *work, uint64_t bytes, const char *stage, rlcst_error *error) {
    return job_fits(work, bytes) ? RLCST_OK : job_refuse_memory(work, bytes, stage, error);
}

bool job_fail(job *work, rlcst_status status, const char *format, ...) {
    pthread_mutex_lock(&work->lock);
    if (work->failure.status == RLCST_OK) {
        work->failure.status = status;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(work->failure.message, sizeof work->failure.message, format, arguments);
        va_end(arguments);
    }
    pthread_mutex_unlock(&work->lock);
    job_stop(work);
    return false;
}

rlcst_status job_status(job *work, bool ok, rlcst_error *error) {
    if (ok)
        return RLCST_OK;
    pthread_mutex_lock(&work->lock);
    bool failed = work->failure.status != RLCST_OK;
    rlcst_status status = failed ? work->failure.status : RLCST_STOPPED;
    error_format(error, status, "%s", failed ? work->failure.message : "cancelled");
    pthread_mutex_unlock(&work->lock);
    return status;
}

bool job_begin_step(job *work, const char *stage, double from, double to, double total) {
    work->step.stage = stage;
    work->step.from = from;
    work->step.to = to;
    work->step.total = total;
    work->step.done = 0;
    return job_reach(work, 0);
}

bool job_reach(job *work, double share) {
    if (!work->step.stage)
        return !work->stopped;
    uint64_t reached = (uint64_t)(work->step.from + share * (work->step.to - work->step.from)),
             done = work->step.done;
    while (done < reached && !atomic_compare_exchange_weak(&work->step.done, &done, reached))
        continue;
    if (work->progress && !atomic_flag_test_and_set(&work->reporting))
        report(work, work->step.stage, work->step.done, (uint64_t)work->step.total);
    return !work->stopped;
}
