#include "support/base/job.h"

#include "support/base/bits.h"
#include "support/base/machine.h"

#include <inttypes.h>

enum { MAX_THREADS = 256 };

void job_init(job *work, unsigned threads) {
    *work = (job){.threads = (unsigned)min_u64(threads ? threads : machine_cores(), MAX_THREADS),
                  .held = JOB_FIRST_HELD,
                  .most = BUILD_LIMITS_INIT,
                  .reporting = ATOMIC_FLAG_INIT};
}

rlcst_status job_progress(job *work, const char *stage, uint64_t done, uint64_t total, rlcst_error *error) {
    if (work->progress && !atomic_flag_test_and_set(&work->reporting)) {
        if (!work->stopped && work->progress(work->context, stage, done, total))
            work->stopped = true;
        atomic_flag_clear(&work->reporting);
    }
    return work->stopped ? FAIL(error, RLCST_STOPPED, "cancelled") : RLCST_OK;
}

rlcst_status job_refuse_memory(const job *work, uint64_t bytes, const char *stage, rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_MEMORY,
                "%s needs about %" PRIu64 "M of memory, but the limit is %" PRIu64 "M", stage,
                divide_up(work->held + bytes, 1 << 20), work->max_memory >> 20);
}

rlcst_status job_require_memory(const job *work, uint64_t bytes, const char *stage, rlcst_error *error) {
    return job_fits(work, bytes) ? RLCST_OK : job_refuse_memory(work, bytes, stage, error);
}

typedef struct crew {
    job *work;
    job_task task;
    void *context;
    rlcst_error *error;
    pthread_mutex_t lock; /* guards the rest */
    size_t count, next, failed_task;
    unsigned workers;
    rlcst_status status;
} crew;

/* A task that only noticed the stop never hides the one that caused it. */
static bool outranks(const crew *all, size_t task, rlcst_status status) {
    if (all->status == RLCST_OK)
        return true;
    if ((status == RLCST_STOPPED) != (all->status == RLCST_STOPPED))
        return status != RLCST_STOPPED;
    return task < all->failed_task;
}

static void *take_tasks(void *argument) {
    crew *all = argument;
    pthread_mutex_lock(&all->lock);
    unsigned worker = all->workers++;
    while (all->status == RLCST_OK && all->next < all->count) {
        size_t task = all->next++;
        pthread_mutex_unlock(&all->lock);
        rlcst_error error;
        error.message[0] = '\0';
        rlcst_status status = all->task(all->context, task, worker, &error);
        pthread_mutex_lock(&all->lock);
        if (status != RLCST_OK && outranks(all, task, status)) {
            all->status = FAIL(all->error, status, "%s", error.message);
            all->failed_task = task;
            all->work->stopped = true;
        }
    }
    pthread_mutex_unlock(&all->lock);
    return NULL;
}

rlcst_status job_run(job *work, unsigned threads, size_t count, job_task task, void *context,
                     rlcst_error *error) {
    crew all = {work, task, context, error, PTHREAD_MUTEX_INITIALIZER, .count = count};
    pthread_t others[MAX_THREADS];
    size_t started = 0;
    size_t wanted = min_u64(min_u64(threads, work->threads), count);
    while (started + 1 < wanted && pthread_create(&others[started], NULL, take_tasks, &all) == 0)
        started++;
    take_tasks(&all);
    while (started > 0)
        pthread_join(others[--started], NULL);
    pthread_mutex_destroy(&all.lock);
    return all.status;
}
