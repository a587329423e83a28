/* Markers: the records of one genome are the queries of an lmer_scan. The threads count each group's genomes
 * for each l-mer of a window, and the windows are then joined, in order, into runs of specific l-mers. */
#include "apps/common/memory_limit.h"
#include "apps/genomes/lmer_scan.h"
#include "apps/markers/groups.h"
#include "apps/markers/plateau.h"
#include "support/base/memory.h"
#include "support/base/options.h"

#include <inttypes.h>
#include <rlcst/rlcst.h>

typedef struct marker_search {
    rlcst_marker_options options;
    genome_groups groups;
    rlcst_marker_fn found;
    void *context;

    /* The records of the genome that is searched. */
    char *letters;
    rlcst_pattern *queries;
    uint64_t *records;
    size_t query_count;

    uint64_t streak;  /* the specific l-mers in a row, up to the last one that was delivered */
    uint64_t longest; /* of the markers, in letters, those below `min_length` included */
    /* For the limits. A level is 0 where the l-mer fails the other threshold. Otherwise it is the number of
     * targets that have it, or one more than the number of others that lack it. */
    plateau targets, others;
} marker_search;

/* A window's results. It has the number of genomes of each group for each l-mer. */
typedef struct window_counts {
    uint64_t query, offset, lmers;
    bool is_last;
    uint32_t of[GROUP_COUNT][WINDOW_LMERS];
} window_counts;

static void add_at_each(uint32_t *steps, lmer_set places, uint32_t amount) {
    for (unsigned half = 0; half < 2; half++, places >>= 64)
        for (uint64_t bits = (uint64_t)places; bits; bits &= bits - 1)
            steps[64 * half + lowest_bit(bits)] += amount;
}

/* A genome's l-mers come in a few runs, so only the ends of those are noted, and then summed. */
static void count_window(void *context, const lmer_window *window, const lmer_holder *holders, size_t count,
                         buffer *results) {
    const marker_search *search = context;
    window_counts *counts = (void *)buffer_extend(results, sizeof *counts);
    if (!counts)
        return;
    *counts = (window_counts){window->query, window->offset, window->lmers, window->is_last, {{0}}};
    for (const lmer_holder *holder = holders; holder < holders + count; holder++) {
        uint32_t *steps = counts->of[search->groups.group_of[holder->genome]];
        add_at_each(steps, holder->lmers & ~(holder->lmers << 1), 1);
        add_at_each(steps, ~holder->lmers & holder->lmers << 1, UINT32_MAX);
    }
    for (int group = GROUP_TARGETS; group <= GROUP_OTHERS; group++)
        for (unsigned i = 1; i < window->lmers; i++)
            counts->of[group][i] += counts->of[group][i - 1];
}

/* Takes the l-mer that starts at `offset`. No genome has one that would hold an N or pass the record's end,
 * so those end a run as any other does. False if the callback stops the search. */
static bool take_lmer(marker_search *search, uint64_t query, uint64_t offset, uint64_t targets,
                      uint64_t others) {
    bool is_common = targets >= search->options.min_targets, is_rare = others <= search->options.max_others;
    plateau_step(&search->targets, is_rare ? targets : 0);
    plateau_step(&search->others, is_common ? search->groups.sizes[GROUP_OTHERS] - others + 1 : 0);
    uint64_t streak = search->streak;
    search->streak = is_common && is_rare ? streak + 1 : 0;
    if (search->streak > 0 || streak == 0)
        return true;
    rlcst_region marker = {search->records[query], offset - streak, offset - 1 + search->options.length};
    search->longest = max_u64(search->longest, marker.end - marker.start);
    return marker.end - marker.start < search->options.min_length || !search->found(search->context, &marker);
}

static rlcst_status join_windows(void *context, span results, rlcst_error *error) {
    while (results.at < results.size) {
        const window_counts *counts = span_take(&results, 1, sizeof *counts);
        bool going = true;
        for (uint64_t i = 0; going && i < counts->lmers; i++)
            going = take_lmer(context, counts->query, counts->offset + i, counts->of[GROUP_TARGETS][i],
                              counts->of[GROUP_OTHERS][i]);
        if (going && counts->is_last)
            going = take_lmer(context, counts->query, counts->offset + counts->lmers, 0, 0);
        if (!going)
            return fail_stopped(error);
    }
    return RLCST_OK;
}

static rlcst_status extract_genome(marker_search *search, const rlcst_index *index, const job *work,
                                   rlcst_error *error) {
    uint64_t genome = search->options.on, length = rlcst_genome_length(index, genome), records = 0;
    rlcst_status status = job_require_memory(work, limit_bytes_of(index) + length, "finding markers", error);
    if (status != RLCST_OK)
        return status;
    for (uint64_t record = 0; record < rlcst_record_count(index); record++)
        records += rlcst_record_genome(index, record) == genome;
    search->letters = memory_array(length, 1);
    search->queries = memory_array(records, sizeof *search->queries);
    search->records = memory_array(records, sizeof *search->records);
    if (!search->letters || !search->queries || !search->records)
        return fail_memory(error);
    for (uint64_t record = 0; status == RLCST_OK && search->query_count < records; record++) {
        if (rlcst_record_genome(index, record) != genome)
            continue;
        char *letters = search->letters + rlcst_record_offset(index, record);
        search->records[search->query_count] = record;
        search->queries[search->query_count++] = (rlcst_pattern){letters, rlcst_record_length(index, record)};
        status = rlcst_extract(index, record, 0, rlcst_record_length(index, record), letters, error);
    }
    return status;
}

/* Fills in the defaults that depend on the groups. */
static rlcst_status settle_options(marker_search *search, const rlcst_index *index, uint64_t first_target,
                                   rlcst_error *error) {
    rlcst_marker_options *options = &search->options;
    const uint64_t *sizes = search->groups.sizes;
    if (options->on == RLCST_NONE)
        options->on = first_target;
    if (options->on >= rlcst_genome_count(index))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "there is no genome number %" PRIu64, options->on);
    if (options->min_targets == 0)
        options->min_targets = sizes[GROUP_TARGETS];
    if (options->min_targets > sizes[GROUP_TARGETS])
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "a marker cannot be in %" PRIu64 " targets, since there are only %" PRIu64,
                    options->min_targets, sizes[GROUP_TARGETS]);
    uint64_t lmers = max_u64(options->min_length, options->length) - options->length + 1;
    return plateau_init(&search->targets, lmers, sizes[GROUP_TARGETS]) &&
                   plateau_init(&search->others, lmers, sizes[GROUP_OTHERS] + 1)
               ? RLCST_OK
               : fail_memory(error);
}

static rlcst_marker_limits limits_of(const marker_search *search) {
    uint64_t targets = search->targets.highest, lacking = search->others.highest;
    return (rlcst_marker_limits){targets ? targets : RLCST_NONE,
                                 lacking ? search->groups.sizes[GROUP_OTHERS] + 1 - lacking : RLCST_NONE,
                                 search->longest ? search->longest : RLCST_NONE};
}

rlcst_status rlcst_markers(const rlcst_tree *tree, const rlcst_genome_group *targets,
                           const rlcst_genome_group *others, const rlcst_marker_options *options,
                           rlcst_marker_fn found, void *context, rlcst_marker_limits *limits,
                           rlcst_error *error) {
    marker_search search = {.options = RLCST_MARKER_OPTIONS_INIT, .found = found, .context = context};
    rlcst_status status = found ? options_adopt(&search.options, options, error) : fail_no_callback(error);
    if (status != RLCST_OK)
        return status;
    if (!tree)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "markers need an index with a suffix tree");
    const rlcst_index *index = rlcst_index_of(tree);
    job work;
    job_init_with(&work, search.options.threads, search.options.max_memory, search.options.progress,
                  search.options.context);
    status = genome_groups_init(&search.groups, index, targets, others, error);
    if (status == RLCST_OK)
        status = settle_options(&search, index, targets->genomes[0], error);
    if (status == RLCST_OK)
        status = extract_genome(&search, index, &work, error);
    lmer_scan scan = {.tree = tree,
                      .queries = search.queries,
                      .count = search.query_count,
                      .length = search.options.length,
                      .work = &work,
                      .report = count_window,
                      .deliver = join_windows,
                      .context = &search};
    if (status == RLCST_OK)
        status = lmer_scan_run(&scan, error);
    if (status == RLCST_OK && limits)
        *limits = limits_of(&search);
    plateau_free(&search.targets);
    plateau_free(&search.others);
    free(search.groups.group_of);
    free(search.letters);
    free(search.queries);
    free(search.records);
    return status;
}
