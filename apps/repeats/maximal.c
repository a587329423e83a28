/* A node is a maximal repeat when a border between BWT runs lies inside it. So the repeats are the ancestors
 * of the r borders, and each is reported from the first border that it holds: climb from the border until a
 * node holds the border before it too. That needs no stack, the borders are independent of each other, and
 * one LCP value dismisses a border whose repeats are all too short. */
#include "apps/repeats/maximal.h"

#include "support/base/memory.h"

enum { RUNS_PER_TASK = 2048, RUNS_AT_ONCE = 256, ROWS_AT_ONCE = 64 };

/* The occurrences in each genome among some rows. It follows a climb by adding only the rows that are new, so
 * that the nested repeats of a homopolymer cost linear time in all. */
typedef struct tally {
    rlcst_node rows;
    uint64_t *counts;
    uint64_t *genomes; /* those whose count is not 0 */
    uint64_t genome_count, largest_count;
} tally;

typedef struct walk {
    const maximal_plan *plan;
    uint64_t rows_per_task;
    tally *tallies; /* one for each worker; NULL if genomes do not matter */
} walk;

static void tally_restart(tally *seen, uint64_t row) {
    while (seen->genome_count > 0)
        seen->counts[seen->genomes[--seen->genome_count]] = 0;
    seen->rows = (rlcst_node){row, row};
    seen->largest_count = 0;
}

static bool tally_exceeds(const tally *seen, const rlcst_repeat_options *limits) {
    return exceeds(seen->genome_count, limits->max_genomes) ||
           exceeds(seen->largest_count, limits->max_per_genome);
}

/* Whether more rows could change nothing. */
static bool tally_is_settled(const tally *seen, const rlcst_repeat_options *limits) {
    if (limits->max_genomes || limits->max_per_genome || limits->with_genome_counts)
        return tally_exceeds(seen, limits);
    return seen->genome_count >= limits->min_genomes;
}

static rlcst_status tally_widen(tally *seen, const maximal_plan *plan, rlcst_node node, rlcst_error *error) {
    rlcst_node *rows = &seen->rows;
    while ((rows->lo > node.lo || rows->hi < node.hi) && !tally_is_settled(seen, plan->limits)) {
        rlcst_node more = {rows->hi, min_u64(node.hi, rows->hi + ROWS_AT_ONCE)};
        if (rows->lo > node.lo)
            more = (rlcst_node){rows->lo - min_u64(rows->lo - node.lo, ROWS_AT_ONCE), rows->lo};
        *rows = node_hull(*rows, more);
        rlcst_occurrence found[ROWS_AT_ONCE];
        rlcst_status status = analysis_tree_locate_rows(plan->on, more, 1, found, error);
        if (status != RLCST_OK)
            return status;
        for (uint64_t i = 0; i < node_width(more); i++) {
            uint64_t count = ++seen->counts[found[i].genome];
            if (count == 1)
                seen->genomes[seen->genome_count++] = found[i].genome;
            seen->largest_count = max_u64(seen->largest_count, count);
        }
    }
    return RLCST_OK;
}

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

/* Visits a repeat that is within the limits. *last says that none of its ancestors can be. */
static rlcst_status consider(const maximal_plan *plan, const maximal_repeat *repeat, tally *seen, bool *last,
                             rlcst_error *error) {
    const rlcst_repeat_options *limits = plan->limits;
    uint64_t count = node_width(repeat->node);
    bool supermaximal = limits->kind == RLCST_REPEAT_SUPERMAXIMAL;
    *last = supermaximal || exceeds(count, limits->max_count);
    if (count < max_u64(limits->min_count, limits->min_genomes) || exceeds(count, limits->max_count) ||
        exceeds(repeat->length, limits->max_length) ||
        (supermaximal && !is_supermaximal(plan->on->tree, repeat)))
        return RLCST_OK;
    if (seen) {
        rlcst_status status = tally_widen(seen, plan, repeat->node, error);
        *last |= tally_exceeds(seen, limits);
        if (status != RLCST_OK || tally_exceeds(seen, limits) || seen->genome_count < limits->min_genomes)
            return status;
    }
    rlcst_status status = plan->visit(plan->context, repeat, error);
    return status == RLCST_OK ? ordered_yield(repeat->task, error) : status;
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
    tally *seen = all->tallies ? &all->tallies[task->worker] : NULL;
    if (seen) {
        tally_restart(seen, run.hi);
        repeat.genome_counts = seen->counts;
    }
    /* That each node is larger than the last needs checking only because the index is untrusted. */
    for (rlcst_node below = {run.hi - 1, run.hi};
         repeat.node.lo >= run.lo && repeat.length >= all->plan->limits->min_length &&
         rlcst_is_ancestor(tree, repeat.node, below) && !rlcst_is_ancestor(tree, below, repeat.node);) {
        bool last;
        rlcst_status status = consider(all->plan, &repeat, seen, &last, error);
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
    const rlcst_repeat_options *limits = plan->limits;
    uint64_t rows = rlcst_length(on->index), genomes = rlcst_genome_count(on->collection);
    walk all = {plan, divide_up(rows, divide_up(rlcst_run_count(on->index), RUNS_PER_TASK)), NULL};
    uint64_t *cells = NULL;
    rlcst_status status = RLCST_OK;
    if (limits->min_genomes > 1 || limits->max_genomes || limits->max_per_genome ||
        limits->with_genome_counts) {
        all.tallies = memory_zeroed(on->work->threads, sizeof *all.tallies);
        cells = memory_zeroed(2 * genomes, on->work->threads * sizeof *cells);
        if (!all.tallies || !cells)
            status = fail_memory(error);
        for (size_t i = 0; status == RLCST_OK && i < on->work->threads; i++)
            all.tallies[i] =
                (tally){.counts = cells + 2 * i * genomes, .genomes = cells + (2 * i + 1) * genomes};
    }
    ordered_plan tasks = {NULL, divide_up(rows, all.rows_per_task), walk_rows, deliver, &all};
    if (status == RLCST_OK)
        status = ordered_run(on->work, &tasks, error);
    free(cells);
    free(all.tallies);
    return status;
}
