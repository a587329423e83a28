/* Running a stream of tasks on threads, with their results delivered in the order of the tasks and in bounded
 * memory. What is delivered, and the error if there is one, are the same for any number of threads. */
#ifndef SUPPORT_BASE_ORDERED_H
#define SUPPORT_BASE_ORDERED_H

#include "support/base/buffer.h"
#include "support/base/job.h"

/* So many tasks for each thread may hold results at once. */
enum { ORDERED_SLOTS_A_THREAD = 8 };

typedef struct ordered_queue ordered_queue;

typedef struct ordered_task {
    uint64_t number; /* from 0 */
    unsigned worker; /* less than the job's threads; no two tasks run as one worker at once */
    buffer results;  /* empty at first, and appended to by the task */
    ordered_queue *queue;
} ordered_task;

typedef struct ordered_plan {
    /* Fetches the input of a task, usually into the scratch space of its worker, or sets *exhausted if there
     * is none left. Called for one task at a time, in order. NULL if there are simply `count` tasks. */
    rlcst_status (*fetch)(void *context, const ordered_task *task, bool *exhausted, rlcst_error *error);
    uint64_t count;
    /* Does a task, on the thread that fetched it. */
    rlcst_status (*run)(void *context, ordered_task *task, rlcst_error *error);
    /* Takes some whole results of one task, which start at an 8-byte boundary. Called from one thread at a
     * time, in order, and possibly after the task's worker has gone on to another. */
    rlcst_status (*deliver)(void *context, span results, rlcst_error *error);
    void *context;
    unsigned slots_a_thread; /* 0 for ORDERED_SLOTS_A_THREAD; tasks of even size need fewer */
} ordered_plan;

/* Runs the tasks on the job's threads. A task that fails has its results so far delivered, after all those of
 * earlier tasks, and then nothing more is. A failed `results` buffer counts as RLCST_ERROR_MEMORY. */
RLCST_MUST_CHECK rlcst_status ordered_run(job *work, const ordered_plan *plan, rlcst_error *error);

/* The same on at most `most_threads` of them. */
RLCST_MUST_CHECK rlcst_status ordered_run_on(job *work, unsigned most_threads, const ordered_plan *plan,
                                             rlcst_error *error);

/* A task calls this between whole results, and returns the status if that is not RLCST_OK. Once the results
 * pass a megabyte, it waits for the earlier tasks and delivers them. Cheap otherwise. */
RLCST_MUST_CHECK rlcst_status ordered_yield(ordered_task *task, rlcst_error *error);

#endif
