/* A node is a maximal repeat when a border between BWT runs lies inside it. So the repeats are the ancestors
 * of the r borders, and each is reported from the first border that it holds: climb from the border until a
 * node holds the border before it too. That needs no stack, the borders are independent of each other, and
 * one LCP value dismisses a border whose repeats are all too short. */
#include "apps/repeats/maximal.h"

#include "apps/common/memory_limit.h"

enum { RUNS_PER_TASK = 2048, RUNS_AT_ONCE = 256, LARGE_RESULT = 2 << 20 };

typedef struct walk {
    const maximal_plan *plan;
    uint64_t rows_per_task;
    genome_tallies tallies;
} walk;

/* No two occurrences follow one letter, and no two go on with one. */
static bool is_supermaximal(const rlcst_tree *tree, const maximal_repeat *repeat) {
    bool precedes[256] = {false};
    for (uint64_t row = repeat->node.lo; row < repeat->node.hi; row++) {
        int letter = rlcst_bwt(tree, row);
        if (letter >= 0 && precedes[letter])
            return false;
        if (letter >= 0)
            precedes[letter] = true;
        if (row > repeat->node.lo && rlcst_lcp(tree, row) != repeat->length)
            return false;
    }
    return true;
}

/* A repeat's occurrences are held whole and sorted, so a large one must fit, and gives its memory back. */
static rlcst_status visit(const maximal_plan *plan, const maximal_repeat *repeat, rlcst_error *error) {
    uint64_t bytes = plan->limits->with_occurrences ? node_width(repeat->node) * sizeof(rlcst_occurrence) : 0;
    bool large = bytes > LARGE_RESULT;
    rlcst_status status = RLCST_OK;
    if (large)
        status = job_require_memory(plan->on->work, 2 * bytes * plan->on->work->threads, "listing a repeat",
                                    error);
    if (status == RLCST_OK)
        status = plan->visit(plan->context, repeat, error);
    if (status == RLCST_OK)
        status = ordered_yield(repeat->task, error);
    if (large && repeat->task->results.size == 0 && status == RLCST_OK)
        buffer_free(&repeat->task->results);
    return status;
}

/* Visits a repeat that is within the limits. *last says that none of its ancestors can be. */
static rlcst_status consider(const walk *all, maximal_repeat *repeat, bool *last, rlcst_error *error) {
    const maximal_plan *plan = all->plan;
    const rlcst_repeat_options *limits = plan->limits;
    uint64_t count = node_width(repeat->node);
    bool supermaximal = limits->kind == RLCST_REPEAT_SUPERMAXIMAL;
    *last = supermaximal || exceeds(count, limits->max_count);
    if (count < max_u64(limits->min_count, limits->min_genomes) || exceeds(count, limits->max_count) ||
        exceeds(repeat->length, limits->max_length) ||
        (supermaximal && !is_supermaximal(plan->on->tree, repeat)))
        return RLCST_OK;
    if (all->tallies.items) {
        const genome_tally *seen;
        rlcst_status status =
            genome_tallies_count(&all->tallies, repeat->task->worker, repeat->node, &seen, error);
        bool too_many = genome_tally_exceeds(seen, limits);
        *last |= too_many;
        if (status != RLCST_OK || too_many || seen->genomes < limits->min_genomes)
            return status;
        repeat->genome_counts = seen->counts;
    }
    return visit(plan, repeat, error);
}

/* The repeats whose first border is the end of `run`, where LCP is `length`. */
static rlcst_status climb(const walk *all, ordered_task *task, rlcst_node run, uint64_t length,
                          rlcst_error *error) {
    const rlcst_tree *tree = all->plan->on->tree;
    maximal_repeat repeat = {rlcst_root(tree), length, NULL, task};
    if (length > 0)
        repeat.node.lo = rlcst_psv_below(tree, run.hi, length);
    if (repeat.node.lo < run.lo)
        return RLCST_OK;
    if (length > 0)
        repeat.node.hi = min_u64(rlcst_nsv_below(tree, run.hi, length), repeat.node.hi);
    /* That each node is larger than the last needs checking only because the index is untrusted. */
    for (rlcst_node below = {run.hi - 1, run.hi};
         repeat.node.lo >= run.lo && repeat.length >= all->plan->limits->min_length &&
         rlcst_is_ancestor(tree, repeat.node, below) && !rlcst_is_ancestor(tree, below, repeat.node);) {
        bool last;
        rlcst_status status = consider(all, &repeat, &last, error);
        if (status != RLCST_OK || last)
            return status;
        below = repeat.node;
        repeat.node = rlcst_parent_with_depth(tree, below, &repeat.length);
    }
    return RLCST_OK;
}

/* A task takes the runs that start in its rows. */
static rlcst_status walk_rows(void *context, ordered_task *task, rlcst_error *error) {
    const walk *all = context;
    const analysis_tree *on = all->plan->on;
    uint64_t row = task->number * all->rows_per_task, end = row + all->rows_per_task;
    rlcst_status status = job_progress(on->work, "finding repeats", row, rlcst_length(on->index), error);
    while (status == RLCST_OK && row < end) {
        uint64_t starts[RUNS_AT_ONCE + 1], lengths[RUNS_AT_ONCE];
        size_t found = rlcst_run_starts(on->tree, row, starts, COUNT_OF(starts)), runs = 0;
        while (runs + 1 < found && starts[runs] < end)
            runs++;
        rlcst_lcp_batch(on->tree, starts + 1, runs, lengths);
        for (size_t i = 0; status == RLCST_OK && i < runs; i++)
            if (lengths[i] >= all->plan->limits->min_length)
                status = climb(all, task, (rlcst_node){starts[i], starts[i + 1]}, lengths[i], error);
        row = runs == RUNS_AT_ONCE && starts[runs] > row ? starts[runs] : end;
    }
    if (status != RLCST_OK)
        task->results.size = 0; /* the last of them may not be whole */
    return status;
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    const maximal_plan *plan = ((const walk *)context)->plan;
    return plan->deliver(plan->context, results, error);
}

rlcst_status maximal_walk(const maximal_plan *plan, rlcst_error *error) {
    const analysis_tree *on = plan->on;
    uint64_t rows = rlcst_length(on->index), tally_bytes = genome_tallies_bytes(on, plan->limits);
    uint64_t bytes = limit_bytes_of(on->collection) + limit_bytes_of(on->temporary) + tally_bytes;
    rlcst_status status = limit_hold(on->work, bytes, "the search", error);
    if (status != RLCST_OK)
        return status;
    on->work->threads = limit_hold_threads(on->work, tally_bytes);
    walk all = {.plan = plan,
                .rows_per_task = divide_up(rows, divide_up(rlcst_run_count(on->index), RUNS_PER_TASK))};
    status = genome_tallies_init(&all.tallies, on, plan->limits, error);
    ordered_plan tasks = {NULL, divide_up(rows, all.rows_per_task), walk_rows, deliver, .context = &all};
    if (status == RLCST_OK)
        status = ordered_run(on->work, &tasks, error);
    genome_tallies_free(&all.tallies);
    return status;
}
