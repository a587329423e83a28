/* Ordered tasks: task t writes the numbers that follow those of task t - 1, so any slip shows as a gap. */
#include "support/base/ordered.h"
#include "tests/support/testing.h"

enum { TASKS = 300, LARGE_TASK = 300000 };

typedef struct counting {
    uint64_t starts[TASKS + 1];
    uint64_t failing_fetch, failing_run, stop_at; /* RLCST_NONE for never */
    uint64_t delivered;
    size_t largest_delivery;
    bool in_order;
} counting;

static counting counting_make(void) {
    counting all = {
        .failing_fetch = RLCST_NONE, .failing_run = RLCST_NONE, .stop_at = RLCST_NONE, .in_order = true};
    uint64_t seed = 1;
    for (size_t t = 0; t < TASKS; t++)
        all.starts[t + 1] = all.starts[t] + (t % 150 == 7 ? LARGE_TASK : random_below(&seed, 5) * 20);
    return all;
}

static rlcst_status fetch(void *context, const ordered_task *task, bool *exhausted, rlcst_error *error) {
    const counting *all = context;
    *exhausted = task->number == TASKS;
    return task->number == all->failing_fetch ? FAIL(error, RLCST_ERROR_INPUT, "fetch") : RLCST_OK;
}

static rlcst_status run(void *context, ordered_task *task, rlcst_error *error) {
    const counting *all = context;
    for (uint64_t value = all->starts[task->number]; value < all->starts[task->number + 1]; value++) {
        buffer_put_u64(&task->results, value);
        rlcst_status status = ordered_yield(task, error);
        if (status != RLCST_OK)
            return status;
    }
    if (task->number >= all->failing_run)
        return FAIL(error, RLCST_ERROR_LIMIT, "task %d", (int)task->number);
    return RLCST_OK;
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    counting *all = context;
    all->largest_delivery = max_u64(all->largest_delivery, results.size);
    while (results.at < results.size) {
        all->in_order &= span_u64(&results) == all->delivered;
        if (++all->delivered == all->stop_at)
            return FAIL(error, RLCST_STOPPED, "enough");
    }
    return RLCST_OK;
}

static void expect(const counting *setup, rlcst_status status, const char *message, uint64_t delivered) {
    for (unsigned threads = 1; threads <= 5; threads += 2) {
        counting all = *setup;
        job work;
        job_init(&work, threads);
        bool counted = threads == 3 && all.failing_fetch == RLCST_NONE;
        ordered_plan plan = {counted ? NULL : fetch, TASKS, run, deliver, .context = &all};
        rlcst_error error = {0};
        assert_int_equal(ordered_run(&work, &plan, &error), status);
        assert_string_equal(error.message, message);
        assert_true(all.in_order);
        assert_int_equal(all.delivered, delivered);
        assert_true(all.largest_delivery <= 1 << 20);
    }
}

static void results_come_in_order_and_in_bounded_pieces(void **state) {
    (void)state;
    counting all = counting_make();
    expect(&all, RLCST_OK, "", all.starts[TASKS]);
}

static void the_first_failure_comes_after_all_earlier_results(void **state) {
    (void)state;
    counting all = counting_make();
    all.failing_run = 9;
    expect(&all, RLCST_ERROR_LIMIT, "task 9", all.starts[10]);
    all.failing_fetch = 8;
    expect(&all, RLCST_ERROR_INPUT, "fetch", all.starts[8]);
}

static void nothing_is_delivered_after_a_stop(void **state) {
    (void)state;
    counting all = counting_make();
    all.stop_at = all.starts[7] + LARGE_TASK / 2;
    expect(&all, RLCST_STOPPED, "enough", all.stop_at);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_come_in_order_and_in_bounded_pieces),
        cmocka_unit_test(the_first_failure_comes_after_all_earlier_results),
        cmocka_unit_test(nothing_is_delivered_after_a_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
