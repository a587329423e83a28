/* What a long task carries with it: its threads, its limits, its progress callback and the
 * place for its error. */
#ifndef SUPPORT_BASE_JOB_H
#define SUPPORT_BASE_JOB_H

#include "support/base/build_limits.h"
#include "support/base/error.h"

#include <pthread.h>
#include <rlcst/build.h>
#include <stdatomic.h>

/* What a process holds before any stage: code, stacks and the buffers of files. */
enum { JOB_FIRST_HELD = 16 << 20 };

enum { JOB_MAX_THREADS = 256 };

/* Something that threads wait for under the job's lock. */
typedef struct job_signal {
    pthread_cond_t changed;
    atomic_uint changes;
} job_signal;

static inline void job_announce(job_signal *signal) {
    signal->changes++;
    pthread_cond_broadcast(&signal->changed);
}

/* The threads besides the caller's; see crew.c. They last while there is a keeper. */
typedef struct job_crew {
    struct task_run *runs; /* the latest first */
    job_signal posted;     /* a run has begun or ended, or the last keeper has gone */
    unsigned keepers, started;
    pthread_t threads[JOB_MAX_THREADS - 1];
} job_crew;

typedef struct job {
    unsigned threads;      /* at least 1 */
    uint64_t max_memory;   /* 0 for a share of the machine's; see job_budget */
    _Atomic uint64_t held; /* the part of the budget that is in use and cannot go to disk */
    const char *folder;    /* for temporary files; NULL for $TMPDIR, or else /tmp */
    build_limits most;
    rlcst_progress_fn progress;
    void *context;
    atomic_bool stopped;   /* the callback cancelled, or a task failed */
    atomic_flag reporting; /* keeps two threads out of the callback */

    struct {
        const char *stage; /* NULL before job_begin_step */
        double from, to, total;
        _Atomic uint64_t done;
    } step;

    pthread_mutex_t store_lock;
    struct spill_store *store; /* exists while the job has lists; see support/spill */

    pthread_mutex_t lock; /* guards the turns and the rest */
    job_signal turned;
    job_crew crew;
    rlcst_error failure;
} job;

/* `threads` may be 0, for the cores that this process may use. A job needs no cleaning up. */
void job_init(job *work, unsigned threads);

/* job_init with the limit and the callback that a caller's options give. */
static inline void job_init_with(job *work, unsigned threads, uint64_t max_memory, rlcst_progress_fn progress,
                                 void *context) {
    job_init(work, threads);
    work->max_memory = max_memory;
    work->progress = progress;
    work->context = context;
}

/* Reports progress from any thread. RLCST_STOPPED once the job is stopped. */
RLCST_MUST_CHECK rlcst_status job_progress(job *work, const char *stage, uint64_t done, uint64_t total,
                                           rlcst_error *error);

/* The peak resident size that the job keeps to, in bytes. */
uint64_t job_budget(const job *work);

/* Whether a stage that needs that many bytes keeps within the budget, once the job's lists are on disk. */
static inline bool job_fits(const job *work, uint64_t bytes) {
    return work->held + bytes <= job_budget(work);
}

/* RLCST_ERROR_MEMORY, with the amount in the message. */
RLCST_MUST_CHECK rlcst_status job_refuse_memory(const job *work, uint64_t bytes, const char *stage,
                                                rlcst_error *error);

/* Refuses a stage that would need more than the limit. */
RLCST_MUST_CHECK rlcst_status job_require_memory(const job *work, uint64_t bytes, const char *stage,
                                                 rlcst_error *error);

/* `worker` is less than the number of threads, and no two tasks run as one worker at once. */
typedef rlcst_status (*job_task)(void *context, size_t task, unsigned worker, rlcst_error *error);

/* Starts tasks 0 to count - 1 in order on at most `threads` threads, the caller's among them, and waits for
 * them. After a failure no more start, the job is stopped, and the error is that of the first task that
 * failed for a reason of its own. A thread that cannot be created is done without. Task 0 runs on the
 * caller's thread, and a task may call this too. */
RLCST_MUST_CHECK rlcst_status job_run(job *work, unsigned threads, size_t count, job_task task, void *context,
                                      rlcst_error *error);

/* Between these two, the threads of one run wait for the next instead of ending. */
void job_keep_threads(job *work);
void job_release_threads(job *work);

/* Makes the job's tasks give up, with no cause of its own. */
void job_stop(job *work);

/* ---- Steps that return false ----
 *
 * Work on lists is long chains of small steps, any of which may fail. Such a step returns false and leaves
 * the cause in the job, which keeps the first one and stops. */

/* Each of these is false. */
__attribute__((format(printf, 3, 4))) bool job_fail(job *work, rlcst_status status, const char *format, ...);

static inline bool job_fail_memory(job *work) {
    job_fail(work, RLCST_ERROR_MEMORY, "out of memory");
    return false;
}

/* RLCST_OK if `ok`; otherwise the job's failure, or RLCST_STOPPED if it has none. */
RLCST_MUST_CHECK rlcst_status job_status(job *work, bool ok, rlcst_error *error);

/* Progress through a stage of many passes, which know nothing of the whole. The next step takes the stage
 * from `from` to `to` of its `total` units, and job_reach reports a share of that step from any thread, never
 * going back. Both are false once the job is stopped. */
RLCST_MUST_CHECK bool job_begin_step(job *work, const char *stage, double from, double to, double total);
RLCST_MUST_CHECK bool job_reach(job *work, double share);

typedef bool (*job_step)(void *context, size_t task, unsigned worker);

/* job_run for such steps. */
RLCST_MUST_CHECK bool job_each(job *work, unsigned threads, size_t count, job_step step, void *context);

/* Lets the tasks of one run do a part of their work in order, such as claiming a place for their output.
 * `turn` starts at 0, and every task waits for it and passes it on. Waiting is false if the job stops. */
RLCST_MUST_CHECK bool job_wait_turn(job *work, const size_t *turn, size_t task);
void job_pass_turn(job *work, size_t *turn);

#endif
