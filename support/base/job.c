#include "support/base/job.h"

#include "support/base/bits.h"
#include "support/base/machine.h"
#include "support/base/system.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { MAX_THREADS = 256 };

void job_init(job *work, unsigned threads) {
    *work = (job){.threads = (unsigned)min_u64(threads ? threads : machine_cores(), MAX_THREADS),
                  .held = JOB_FIRST_HELD,
                  .most = BUILD_LIMITS_INIT,
                  .reporting = ATOMIC_FLAG_INIT,
                  .store_lock = PTHREAD_MUTEX_INITIALIZER,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .turned = PTHREAD_COND_INITIALIZER};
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

static void stop(job *work) {
    pthread_mutex_lock(&work->lock);
    work->stopped = true;
    pthread_cond_broadcast(&work->turned);
    pthread_mutex_unlock(&work->lock);
}

/* For the thread that has set `reporting`. */
static void report(job *work, const char *stage, uint64_t done, uint64_t total) {
    if (!work->stopped && work->progress(work->context, stage, done, total))
        stop(work);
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
            stop(all->work);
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
    while (started + 1 < wanted && system_start_thread(&others[started], take_tasks, &all))
        started++;
    take_tasks(&all);
    while (started > 0)
        pthread_join(others[--started], NULL);
    pthread_mutex_destroy(&all.lock);
    return all.status;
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
    stop(work);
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

typedef struct steps {
    job_step step;
    void *context;
} steps;

static rlcst_status take_step(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)error;
    const steps *all = context;
    return all->step(all->context, task, worker) ? RLCST_OK : RLCST_STOPPED;
}

bool job_each(job *work, unsigned threads, size_t count, job_step step, void *context) {
    return !work->stopped &&
           job_run(work, threads, count, take_step, &(steps){step, context}, NULL) == RLCST_OK;
}

bool job_wait_turn(job *work, const size_t *turn, size_t task) {
    pthread_mutex_lock(&work->lock);
    while (*turn != task && !work->stopped)
        pthread_cond_wait(&work->turned, &work->lock);
    pthread_mutex_unlock(&work->lock);
    return !work->stopped;
}

void job_pass_turn(job *work, size_t *turn) {
    pthread_mutex_lock(&work->lock);
    ++*turn;
    pthread_cond_broadcast(&work->turned);
    pthread_mutex_unlock(&work->lock);
}
