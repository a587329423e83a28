/* The threads of a job. Runs of tasks are posted on a list, and a thread with nothing to do joins any that
 * wants another worker. So a task may start a run of its own, and the limit on threads still holds. */
#include "support/base/job.h"

#include "support/base/bits.h"
#include "support/base/system.h"

/* Waking a thread takes about as long as a small task, so one that has to wait stays awake for a moment. */
enum { SPINS = 2000 };

typedef struct task_run {
    job_task task;
    void *context;
    rlcst_error *error;
    size_t count, next, failed_task;
    unsigned most_workers, workers, busy;
    rlcst_status status;
    struct task_run *earlier;
} task_run;

static void lock(job *work) {
    for (unsigned spin = 0; spin < SPINS; spin++) {
        if (pthread_mutex_trylock(&work->lock) == 0)
            return;
        system_relax();
    }
    pthread_mutex_lock(&work->lock);
}

/* Gives up the job's lock meanwhile, and may return early. */
static void await_change(job *work, job_signal *signal) {
    unsigned seen = signal->changes;
    pthread_mutex_unlock(&work->lock);
    for (unsigned spin = 0; spin < SPINS && signal->changes == seen; spin++)
        system_relax();
    lock(work);
    if (signal->changes == seen)
        pthread_cond_wait(&signal->changed, &work->lock);
}

bool job_wait_turn(job *work, const size_t *turn, size_t task) {
    lock(work);
    while (*turn != task && !work->stopped)
        await_change(work, &work->turned);
    pthread_mutex_unlock(&work->lock);
    return !work->stopped;
}

void job_pass_turn(job *work, size_t *turn) {
    lock(work);
    ++*turn;
    job_announce(&work->turned);
    pthread_mutex_unlock(&work->lock);
}

/* A task that only noticed the stop never hides the one that caused it. */
static bool outranks(const task_run *run, size_t task, rlcst_status status) {
    if (run->status == RLCST_OK)
        return true;
    if ((status == RLCST_STOPPED) != (run->status == RLCST_STOPPED))
        return status != RLCST_STOPPED;
    return task < run->failed_task;
}

static bool has_tasks(const task_run *run) {
    return run->status == RLCST_OK && run->next < run->count;
}

/* This and the next are called with the job's lock. */
static void take_tasks(job *work, task_run *run) {
    unsigned worker = run->workers++;
    run->busy++;
    while (has_tasks(run)) {
        size_t task = run->next++;
        pthread_mutex_unlock(&work->lock);
        rlcst_error error;
        error.message[0] = '\0';
        rlcst_status status = run->task(run->context, task, worker, &error);
        if (status != RLCST_OK)
            job_stop(work);
        lock(work);
        if (status != RLCST_OK && outranks(run, task, status)) {
            run->status = FAIL(run->error, status, "%s", error.message);
            run->failed_task = task;
        }
    }
    if (--run->busy == 0 && run->workers > 1)
        job_announce(&work->crew.posted);
}

/* Joins a run that was posted after `own`, or waits for a change. An earlier run might wait for `own`. */
static void help_or_wait(job *work, const task_run *own) {
    task_run *run = work->crew.runs;
    while (run != own && !(has_tasks(run) && run->workers < run->most_workers))
        run = run->earlier;
    if (run != own)
        take_tasks(work, run);
    else
        await_change(work, &work->crew.posted);
}

static void *serve(void *argument) {
    job *work = argument;
    lock(work);
    while (work->crew.keepers > 0)
        help_or_wait(work, NULL);
    pthread_mutex_unlock(&work->lock);
    return NULL;
}

void job_keep_threads(job *work) {
    lock(work);
    work->crew.keepers++;
    pthread_mutex_unlock(&work->lock);
}

void job_release_threads(job *work) {
    job_crew *crew = &work->crew;
    lock(work);
    bool is_last = --crew->keepers == 0;
    if (is_last)
        job_announce(&crew->posted);
    pthread_mutex_unlock(&work->lock);
    while (is_last && crew->started > 0)
        pthread_join(crew->threads[--crew->started], NULL);
}

rlcst_status job_run(job *work, unsigned threads, size_t count, job_task task, void *context,
                     rlcst_error *error) {
    job_crew *crew = &work->crew;
    task_run run = {task, context, error, count,
                    .most_workers = (unsigned)min_u64(min_u64(threads, work->threads), count)};
    lock(work);
    crew->keepers++;
    run.earlier = crew->runs;
    crew->runs = &run;
    if (run.most_workers > 1) {
        unsigned wanted = run.earlier ? work->threads : run.most_workers;
        while (crew->started + 1 < wanted && system_start_thread(&crew->threads[crew->started], serve, work))
            crew->started++;
        job_announce(&crew->posted);
    }
    take_tasks(work, &run);
    while (run.busy > 0)
        help_or_wait(work, &run);
    task_run **link = &crew->runs;
    while (*link != &run)
        link = &(*link)->earlier;
    *link = run.earlier;
    pthread_mutex_unlock(&work->lock);
    job_release_threads(work);
    return run.status;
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
