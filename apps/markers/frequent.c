/* fsm-lite's strings. Each task takes a block of rows, decodes their genomes once, and offers the nodes that
 * end in the block to a series of tests, the cheapest first. */
#include "apps/common/analysis_tree.h"
#include "apps/common/memory_limit.h"
#include "apps/genomes/counts.h"
#include "apps/genomes/directory.h"
#include "apps/markers/unitigs.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/base/ordered.h"

#include <inttypes.h>

enum { LONG_STRING = 1 << 20 };

typedef struct worker {
    block_nodes nodes;
    uint64_t positions[BLOCK_ROWS], genomes[BLOCK_ROWS]; /* of the block's rows */
    genome_counts counts;
    rlcst_node too_common; /* the last rows found in too many genomes, as their ancestors then are too */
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

/* A result. Its shares follow it, and then its letters, padded to 8 bytes. */
typedef struct result_head {
    uint64_t length, count;
} result_head;

static bool holds(rlcst_node rows, rlcst_node inner) {
    return rows.lo <= inner.lo && inner.hi <= rows.hi;
}

static bool precedes_reverse_complement(const char *letters, size_t length) {
    static const char complements[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    for (size_t i = 0; 2 * i < length; i++) {
        char mirrored = complements[(uint8_t)letters[length - 1 - i]];
        if (letters[i] != mirrored)
            return letters[i] < mirrored;
    }
    return false;
}

/* Writes the string to own->letters. */
static rlcst_status spell(const mining *all, worker *own, located_string string, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    if (string.length > LONG_STRING)
        status = job_require_memory(all->on.work, 2 * string.length, "listing a string", error);
    if (status != RLCST_OK)
        return status;
    if (!MEMORY_RESERVE(own->letters, own->letter_capacity, string.length))
        return fail_memory(error);
    uint64_t row = string.rows.hi - 1;
    uint64_t position = holds(own->nodes.block, (rlcst_node){row, row + 1})
                            ? own->positions[row - own->nodes.block.lo]
                            : rlcst_sa(all->on.tree, row);
    return rlcst_extract_text(all->on.index, position, string.length, own->letters) == string.length
               ? RLCST_OK
               : fail_inconsistent(error);
}

/* Lists the genomes of the rows in own->counts.shares, and returns how many. */
static size_t count_genomes(const mining *all, worker *own, rlcst_node rows) {
    rlcst_node block = own->nodes.block;
    if (block.lo < rows.hi && rows.hi <= block.hi) {
        uint64_t first = max_u64(rows.lo, block.lo);
        for (uint64_t i = first - block.lo; i < rows.hi - block.lo; i++)
            genome_counts_add(&own->counts, own->genomes[i], 1);
        rows.hi = first;
    }
    uint64_t genomes[DIRECTORY_ROWS];
    while (rows.lo < rows.hi)
        for (size_t i = genome_directory_take(&all->directory, &rows, genomes); i-- > 0;)
            genome_counts_add(&own->counts, genomes[i], 1);
    return genome_counts_take(&own->counts, 1);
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
    if (own->too_common.hi > 0 && holds(string.rows, own->too_common))
        return RLCST_OK;
    rlcst_status status = spell(all, own, string, error);
    if (status != RLCST_OK || precedes_reverse_complement(own->letters, string.length))
        return status;
    result_head head = {string.length, count_genomes(all, own, string.rows)};
    if (head.count > all->options.max_genomes) {
        own->too_common = string.rows;
        return RLCST_OK;
    }
    if (all->options.min_count > 1)
        head.count = keep_frequent(own->counts.shares, head.count, all->options.min_count);
    if (head.count < all->options.min_genomes)
        return RLCST_OK;
    buffer_append(&task->results, &head, sizeof head);
    buffer_append(&task->results, own->counts.shares, head.count * sizeof(rlcst_share));
    buffer_append(&task->results, own->letters, head.length);
    buffer_align(&task->results, 8);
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
    if (!all->options.unitigs)
        return offer(all, task, (located_string){node->rows, longest}, error);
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
    size_t count = rlcst_sa_range(all->on.tree, first, BLOCK_ROWS, own->positions);
    for (size_t i = 0; i < count; i++)
        own->genomes[i] = genome_directory_at(&all->directory, own->positions[i]);
    block_nodes_start(&own->nodes, all->on.tree, (rlcst_node){first, first + count},
                      all->options.max_length + 1, all->min_rows);
    rlcst_status status = job_progress(all->on.work, "listing strings", first, rows, error);
    for (block_node node; status == RLCST_OK && block_nodes_next(&own->nodes, &node);)
        status = visit(all, task, &node, error);
    return status;
}

static rlcst_status deliver_strings(void *context, span results, rlcst_error *error) {
    const mining *all = context;
    while (results.at < results.size) {
        const result_head *head = span_take(&results, 1, sizeof *head);
        rlcst_frequent_string string = {.length = head->length, .count = head->count};
        string.shares = span_take(&results, head->count, sizeof *string.shares);
        string.letters = span_take(&results, head->length, 1);
        span_align(&results, 8);
        if (all->found(all->context, &string))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

static bool create_workers(mining *all, unsigned threads) {
    all->workers = memory_zeroed(threads, sizeof(worker *));
    bool ok = all->workers != NULL;
    for (unsigned i = 0; ok && i < threads; i++)
        ok = (all->workers[i] = memory_zeroed(1, sizeof(worker))) &&
             genome_counts_init(&all->workers[i]->counts, all->directory.genome_count);
    return ok;
}

static void free_workers(mining *all, unsigned threads) {
    for (unsigned i = 0; all->workers && i < threads && all->workers[i]; i++) {
        genome_counts_free(&all->workers[i]->counts);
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
