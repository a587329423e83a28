/* The threads of a job: runs within runs, on threads that are kept or not. */
#include "support/base/job.h"
#include "tests/support/testing.h"

enum { THREADS = 4, OUTER_TASKS = 6, INNER_TASKS = 200 };

typedef struct tally {
    job work;
    pthread_t caller;
    atomic_uint running, most_running;
    atomic_bool first_ran_elsewhere, workers_clashed, out_of_turn;
    size_t failing; /* an inner task, or INNER_TASKS for none */
    size_t done[OUTER_TASKS];
} tally;

typedef struct inner_run {
    tally *all;
    size_t *done, turn;
    atomic_bool is_working[THREADS];
} inner_run;

static rlcst_status inner_task(void *context, size_t task, unsigned worker, rlcst_error *error) {
    inner_run *run = context;
    tally *all = run->all;
    unsigned running = ++all->running, most = all->most_running;
    while (most < running && !atomic_compare_exchange_weak(&all->most_running, &most, running))
        continue;
    if (worker >= THREADS || atomic_exchange(&run->is_working[worker], true))
        all->workers_clashed = true;
    bool has_turn = task != all->failing && job_wait_turn(&all->work, &run->turn, task);
    if (has_turn) {
        if ((*run->done)++ != task)
            all->out_of_turn = true;
        job_pass_turn(&all->work, &run->turn);
    }
    run->is_working[worker % THREADS] = false;
    all->running--;
    if (task == all->failing)
        return FAIL(error, RLCST_ERROR_LIMIT, "the inner task failed");
    return has_turn ? RLCST_OK : RLCST_STOPPED;
}

static rlcst_status outer_task(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    tally *all = context;
    if (task == 0 && !pthread_equal(pthread_self(), all->caller))
        all->first_ran_elsewhere = true;
    inner_run run = {all, &all->done[task], .turn = 0};
    return job_run(&all->work, THREADS, INNER_TASKS, inner_task, &run, error);
}

static rlcst_status run_all(tally *all, rlcst_error *error) {
    memset(all->done, 0, sizeof all->done);
    rlcst_status status = job_run(&all->work, THREADS, OUTER_TASKS, outer_task, all, error);
    require(all->most_running <= THREADS && !all->first_ran_elsewhere && !all->workers_clashed &&
            !all->out_of_turn);
    return status;
}

static void runs_within_runs_do_every_task_on_no_more_threads_than_the_job_has(void **state) {
    (void)state;
    tally all = {.caller = pthread_self(), .failing = INNER_TASKS};
    job_init(&all.work, THREADS);
    for (int round = 0; round < 10; round++) {
        if (round == 5)
            job_keep_threads(&all.work);
        rlcst_error error;
        require_ok(run_all(&all, &error), error);
        for (size_t i = 0; i < OUTER_TASKS; i++)
            assert_int_equal(all.done[i], INNER_TASKS);
        assert_int_equal(all.work.crew.started, round < 5 ? 0 : THREADS - 1);
    }
    job_release_threads(&all.work);
    assert_int_equal(all.work.crew.started, 0);
}

static void an_inner_failure_ends_every_run_and_is_the_one_reported(void **state) {
    (void)state;
    tally all = {.caller = pthread_self(), .failing = INNER_TASKS / 2};
    job_init(&all.work, THREADS);
    rlcst_error error;
    assert_int_equal(run_all(&all, &error), RLCST_ERROR_LIMIT);
    assert_string_equal(error.message, "the inner task failed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_within_runs_do_every_task_on_no_more_threads_than_the_job_has),
        cmocka_unit_test(an_inner_failure_ends_every_run_and_is_the_one_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
