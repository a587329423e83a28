/* fsm-lite's strings. Each task takes a block of rows, and goes through the nodes that end in it. Most
 * strings have the greatest length and are found as unitigs, whose letters and genomes are worked out only
 * once. */
#include "apps/common/analysis_tree.h"
#include "apps/common/memory_limit.h"
#include "apps/markers/block_genomes.h"
#include "apps/markers/string_results.h"
#include "apps/markers/unitigs.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/base/ordered.h"

#include <inttypes.h>

enum { LONG_STRING = 1 << 20 };

typedef struct worker {
    block_nodes nodes;
    block_genomes genomes;
    rlcst_node too_common;  /* the last rows found in too many genomes, as their ancestors then are too */
    located_string spelled; /* what `letters` holds */
    char *letters;
    size_t letter_capacity;
} worker;

typedef struct mining {
    rlcst_frequent_options options;
    uint64_t min_rows;
    analysis_tree on;
    genome_directory directory;
    worker **workers;
    rlcst_frequent_fn found;
    void *context;
} mining;

static bool holds(rlcst_node rows, rlcst_node inner) {
    return inner.lo < inner.hi && rows.lo <= inner.lo && inner.hi <= rows.hi;
}

/* Makes own->letters begin with the string, as they already do if they spell one of its descendants. */
static rlcst_status spell(const mining *all, worker *own, located_string string, rlcst_error *error) {
    if (holds(string.rows, own->spelled.rows) && string.length <= own->spelled.length)
        return RLCST_OK;
    rlcst_status status = RLCST_OK;
    if (string.length > LONG_STRING)
        status = job_require_memory(all->on.work, 3 * string.length, "listing a string", error);
    if (status != RLCST_OK)
        return status;
    if (!MEMORY_RESERVE(own->letters, own->letter_capacity, string.length))
        return fail_memory(error);
    uint64_t position = rlcst_sa(all->on.tree, string.rows.lo);
    if (rlcst_extract_text(all->on.index, position, string.length, own->letters) != string.length)
        return fail_inconsistent(error);
    own->spelled = string;
    return RLCST_OK;
}

static size_t keep_frequent(rlcst_share *shares, size_t count, uint64_t min_count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        shares[kept] = shares[i];
        kept += shares[i].count >= min_count;
    }
    return kept;
}

/* Reports the string if it is the later of the two strands' and its genomes pass. */
static rlcst_status offer(const mining *all, ordered_task *task, located_string string, rlcst_error *error) {
    worker *own = all->workers[task->worker];
    if (holds(string.rows, own->too_common))
        return RLCST_OK;
    rlcst_status status = spell(all, own, string, error);
    if (status != RLCST_OK || precedes_reverse_complement(own->letters, string.length))
        return status;
    rlcst_share *shares = own->genomes.counts.shares;
    size_t count = block_genomes_count(&own->genomes, string.rows, all->options.max_genomes);
    if (count > all->options.max_genomes) {
        own->too_common = string.rows;
        return RLCST_OK;
    }
    if (all->options.min_count > 1)
        count = keep_frequent(shares, count, all->options.min_count);
    if (count < all->options.min_genomes)
        return RLCST_OK;
    string_results_put(
        &task->results, &(rlcst_frequent_string){own->letters, string.length, shares, count, false},
        all->options.unitigs ? string.length : min_u64(string.length, all->options.max_length));
    return ordered_yield(task, error);
}

static rlcst_status visit(const mining *all, ordered_task *task, const block_node *node, rlcst_error *error) {
    uint64_t longest = all->options.max_length;
    if (node->depth < all->options.min_length || node->parent_depth >= longest)
        return RLCST_OK;
    if (node->depth < longest)
        return rlcst_is_left_maximal(all->on.tree, node->rows)
                   ? offer(all, task, (located_string){node->rows, node->depth}, error)
                   : RLCST_OK;
    located_string unitigs[UNITIGS_OF_A_KMER];
    size_t count = unitigs_of_kmer(all->on.tree, node, longest, all->min_rows, unitigs);
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        status = offer(all, task, unitigs[i], error);
    return status;
}

static rlcst_status mine_block(void *context, ordered_task *task, rlcst_error *error) {
    const mining *all = context;
    worker *own = all->workers[task->worker];
    uint64_t rows = rlcst_length(all->on.index), first = task->number * BLOCK_ROWS;
    rlcst_node block = {first, min_u64(first + BLOCK_ROWS, rows)};
    block_genomes_start(&own->genomes, block);
    block_nodes_start(&own->nodes, all->on.tree, block, all->options.max_length + 1, all->min_rows);
    rlcst_status status = job_progress(all->on.work, "listing strings", first, rows, error);
    for (block_node node; status == RLCST_OK && block_nodes_next(&own->nodes, &node);)
        status = visit(all, task, &node, error);
    return status;
}

static rlcst_status deliver_strings(void *context, span results, rlcst_error *error) {
    const mining *all = context;
    return string_results_deliver(results, all->found, all->context) ? RLCST_OK : fail_stopped(error);
}

static bool create_workers(mining *all, unsigned threads) {
    all->workers = memory_zeroed(threads, sizeof(worker *));
    bool ok = all->workers != NULL;
    for (unsigned i = 0; ok && i < threads; i++) {
        worker *own = all->workers[i] = memory_zeroed(1, sizeof(worker));
        ok = own && genome_counts_init(&own->genomes.counts, all->directory.genome_count);
        if (ok)
            own->genomes.directory = &all->directory;
    }
    return ok;
}

static void free_workers(mining *all, unsigned threads) {
    for (unsigned i = 0; all->workers && i < threads && all->workers[i]; i++) {
        genome_counts_free(&all->workers[i]->genomes.counts);
        free(all->workers[i]->letters);
        free(all->workers[i]);
    }
    free((void *)all->workers);
}

static rlcst_status mine(mining *all, rlcst_error *error) {
    job *work = all->on.work;
    ordered_plan plan = {.count = divide_up(rlcst_length(all->on.index), BLOCK_ROWS),
                         .run = mine_block,
                         .deliver = deliver_strings,
                         .context = all};
    uint64_t per_thread = sizeof(worker) + 4 * sizeof(rlcst_share) * rlcst_genome_count(all->on.index);
    uint64_t first_thread = per_thread + (uint64_t)2 * ORDERED_SLOTS_A_THREAD * LONG_STRING;
    rlcst_status status =
        limit_hold(work, limit_bytes_of(all->on.temporary) + first_thread, "listing strings", error);
    if (status != RLCST_OK)
        return status;
    unsigned threads = (unsigned)min_u64(limit_hold_threads(work, per_thread), plan.count);
    status = genome_directory_init(&all->directory, all->on.index, error);
    if (status == RLCST_OK)
        status =
            create_workers(all, threads) ? ordered_run_on(work, threads, &plan, error) : fail_memory(error);
    free_workers(all, threads);
    genome_directory_free(&all->directory);
    return status;
}

static rlcst_status settle_options(mining *all, const rlcst_index *index, rlcst_error *error) {
    rlcst_frequent_options *options = &all->options;
    if (options->min_length == 0 || options->min_length > options->max_length)
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "the least length, %" PRIu64 ", must be from 1 to the greatest, %" PRIu64,
                    options->min_length, options->max_length);
    if (!index)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the index is NULL");
    if (rlcst_alphabet_of(index) != RLCST_ALPHABET_DNA)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "the index is not of DNA, so its strings have no strands");
    options->max_length = min_u64(options->max_length, UINT64_MAX - 1); /* depths are capped above it */
    options->min_genomes = max_u64(options->min_genomes, 1);
    all->min_rows = max_u64(2, max_u64(options->min_genomes, options->min_count));
    return RLCST_OK;
}

rlcst_status rlcst_frequent_strings(const rlcst_index *index, const rlcst_frequent_options *options,
                                    rlcst_frequent_fn found, void *context, rlcst_error *error) {
    mining all = {.options = RLCST_FREQUENT_OPTIONS_INIT, .found = found, .context = context};
    rlcst_status status = found ? options_adopt(&all.options, options, error) : fail_no_callback(error);
    if (status == RLCST_OK)
        status = settle_options(&all, index, error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init_with(&work, all.options.threads, all.options.max_memory, all.options.progress,
                  all.options.context);
    status = limit_hold(&work, limit_bytes_of(index), "listing strings", error);
    if (status == RLCST_OK)
        status = analysis_tree_open(&all.on, index, RLCST_NONE, true,
                                    RLCST_PART_SA | RLCST_PART_LCP | RLCST_PART_TEXT, &work, error);
    if (status == RLCST_OK)
        status = mine(&all, error);
    analysis_tree_close(&all.on);
    return status;
}
