/* Tasks occupy a ring of slots from when they are fetched until they are delivered. Only the oldest task, the
 * one whose turn it is, delivers; whoever finishes it also delivers the finished ones behind it. */
#include "support/base/ordered.h"

#include "support/base/memory.h"

enum { RESULT_BYTES = 1 << 20 };

typedef struct slot {
    ordered_task task;
    bool finished;
    rlcst_status status;
    rlcst_error error;
} slot;

struct ordered_queue {
    const ordered_plan *plan;
    slot *slots;
    size_t slot_count;
    rlcst_error *error;

    pthread_mutex_t fetching; /* guards the next two, and is taken before `lock` */
    uint64_t fetched;
    bool exhausted;

    pthread_mutex_t lock; /* guards the rest, and the slots' `finished` */
    pthread_cond_t turn_moved;
    uint64_t turn;
    rlcst_status status;
    atomic_bool failed; /* whether `status` is a failure, for reading without the lock */
};

static slot *slot_of(const ordered_queue *queue, uint64_t number) {
    return &queue->slots[number % queue->slot_count];
}

/* Waits until fewer than `distance` undelivered tasks precede task `number`. False after a failure. */
static bool await_turn(ordered_queue *queue, uint64_t number, uint64_t distance) {
    pthread_mutex_lock(&queue->lock);
    while (!queue->failed && number - queue->turn >= distance)
        pthread_cond_wait(&queue->turn_moved, &queue->lock);
    pthread_mutex_unlock(&queue->lock);
    return !queue->failed;
}

static rlcst_status deliver(ordered_task *task, rlcst_error *error) {
    const ordered_plan *plan = task->queue->plan;
    span results = span_of(&task->results);
    task->results.size = 0;
    if (results.failed)
        return fail_memory(error);
    return results.size ? plan->deliver(plan->context, results, error) : RLCST_OK;
}

rlcst_status ordered_yield(ordered_task *task, rlcst_error *error) {
    ordered_queue *queue = task->queue;
    if (task->results.size < RESULT_BYTES && !task->results.failed && !queue->failed)
        return RLCST_OK;
    if (!await_turn(queue, task->number, 1))
        return FAIL(error, RLCST_STOPPED, "cancelled");
    return deliver(task, error);
}

/* The slot of the next task, with the status of its fetch; NULL if there is no more to do. */
static slot *fetch(ordered_queue *queue, unsigned worker) {
    const ordered_plan *plan = queue->plan;
    slot *next = NULL;
    pthread_mutex_lock(&queue->fetching);
    if (!queue->exhausted && await_turn(queue, queue->fetched, queue->slot_count)) {
        next = slot_of(queue, queue->fetched);
        next->task = (ordered_task){queue->fetched++, worker, next->task.results, queue};
        next->status = RLCST_OK;
        if (plan->fetch)
            next->status = plan->fetch(plan->context, &next->task, &queue->exhausted, &next->error);
        else
            queue->exhausted = next->task.number == plan->count;
        if (next->status != RLCST_OK)
            queue->exhausted = true;
        else if (queue->exhausted)
            next = NULL;
    }
    pthread_mutex_unlock(&queue->fetching);
    return next;
}

static void finish(ordered_queue *queue, slot *done) {
    pthread_mutex_lock(&queue->lock);
    done->finished = true;
    for (bool leading = done->task.number == queue->turn; leading && !queue->failed;
         done = slot_of(queue, queue->turn), leading = done->finished) {
        pthread_mutex_unlock(&queue->lock);
        rlcst_status status = deliver(&done->task, &done->error);
        if (status == RLCST_OK)
            status = done->status;
        pthread_mutex_lock(&queue->lock);
        if (status != RLCST_OK) {
            queue->status = FAIL(queue->error, status, "%s", done->error.message);
            queue->failed = true;
        }
        done->finished = false;
        queue->turn++;
        pthread_cond_broadcast(&queue->turn_moved);
    }
    pthread_mutex_unlock(&queue->lock);
}

static rlcst_status work_on(void *context, size_t unused_task, unsigned worker, rlcst_error *unused_error) {
    (void)unused_task;
    (void)unused_error;
    ordered_queue *queue = context;
    for (slot *next; (next = fetch(queue, worker));) {
        if (next->status == RLCST_OK)
            next->status = queue->plan->run(queue->plan->context, &next->task, &next->error);
        finish(queue, next);
    }
    return RLCST_OK;
}

rlcst_status ordered_run(job *work, const ordered_plan *plan, rlcst_error *error) {
    return ordered_run_on(work, work->threads, plan, error);
}

rlcst_status ordered_run_on(job *work, unsigned most_threads, const ordered_plan *plan, rlcst_error *error) {
    unsigned threads = plan->fetch ? most_threads : (unsigned)min_u64(most_threads, plan->count);
    ordered_queue queue = {.plan = plan,
                           .slot_count = (size_t)threads * (plan->slots_a_thread ? plan->slots_a_thread
                                                                                 : ORDERED_SLOTS_A_THREAD),
                           .error = error,
                           .fetching = PTHREAD_MUTEX_INITIALIZER,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .turn_moved = PTHREAD_COND_INITIALIZER};
    queue.slots = memory_zeroed(queue.slot_count, sizeof *queue.slots);
    if (!queue.slots)
        return fail_memory(error);
    rlcst_status status = job_run(work, threads, threads, work_on, &queue, error);
    for (size_t i = 0; i < queue.slot_count; i++)
        buffer_free(&queue.slots[i].task.results);
    free(queue.slots);
    pthread_cond_destroy(&queue.turn_moved);
    pthread_mutex_destroy(&queue.lock);
    pthread_mutex_destroy(&queue.fetching);
    return status != RLCST_OK ? status : queue.status;
}
