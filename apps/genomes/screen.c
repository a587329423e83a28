/* Screening: adds up, window by window, how many of a query's l-mers each genome has. A genome that misses
 * more in one window than the whole query may is dropped at once, and so is a window where all genomes do. */
#include "apps/genomes/counts.h"
#include "apps/genomes/lmer_scan.h"
#include "support/base/options.h"

#include <rlcst/rlcst.h>

typedef struct screening {
    rlcst_screen_options options;
    const rlcst_pattern *queries;
    rlcst_screen_fn found;
    void *context;
    /* Of the query whose windows are being delivered. */
    genome_counts counts;
    uint64_t total;
} screening;

/* A window's results. `count` shares follow it. */
typedef struct window_sums {
    uint64_t query, total, count;
    bool is_last;
} window_sums;

/* The least count that passes. The quotient decides, since 7 / 100 rounds to 0.07, but 0.07 * 100 not to 7.
 */
static uint64_t least_found(double fraction, uint64_t total) {
    uint64_t least = (uint64_t)(fraction * (double)total);
    return max_u64(1, least + (total > 0 && (double)least / (double)total < fraction));
}

/* What a genome must have of a window, if it had all the query's other l-mers and none of those had an N. */
static unsigned least_in_window(void *context, const lmer_window *window) {
    const screening *all = context;
    if (window->lmers == 0)
        return 1;
    uint64_t most = all->queries[window->query].length - all->options.length + 1;
    uint64_t may_miss = most - least_found(all->options.min_fraction, most),
             total = lmer_set_size(window->valid);
    return total > may_miss ? (unsigned)(total - may_miss) : 1;
}

static void sum_window(void *context, const lmer_window *window, const lmer_holder *holders, size_t count,
                       buffer *results) {
    window_sums *sums = (void *)buffer_extend(results, sizeof *sums + count * sizeof(rlcst_share));
    if (!sums)
        return;
    rlcst_share *shares = (rlcst_share *)(sums + 1);
    uint64_t least = least_in_window(context, window), kept = 0;
    for (size_t i = 0; i < count; i++) {
        shares[kept] = (rlcst_share){holders[i].genome, lmer_set_size(holders[i].lmers)};
        kept += shares[kept].count >= least;
    }
    *sums = (window_sums){window->query, lmer_set_size(window->valid), kept, window->is_last};
    results->size -= (count - kept) * sizeof *shares;
}

static rlcst_status add_windows(void *context, span results, rlcst_error *error) {
    screening *all = context;
    while (results.at < results.size) {
        const window_sums *sums = span_take(&results, 1, sizeof *sums);
        const rlcst_share *shares = span_take(&results, sums->count, sizeof *shares);
        for (size_t i = 0; i < sums->count; i++)
            genome_counts_add(&all->counts, shares[i].genome, shares[i].count);
        all->total += sums->total;
        if (!sums->is_last)
            continue;
        size_t passed = genome_counts_take(&all->counts, least_found(all->options.min_fraction, all->total));
        rlcst_screened result = {sums->query, all->total, all->counts.shares, passed};
        all->total = 0;
        if (all->found(all->context, &result))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

rlcst_status rlcst_screen(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                          const rlcst_screen_options *options, rlcst_screen_fn found, void *context,
                          rlcst_error *error) {
    screening all = {
        .options = RLCST_SCREEN_OPTIONS_INIT, .queries = queries, .found = found, .context = context};
    rlcst_status status = found ? options_adopt(&all.options, options, error) : fail_no_callback(error);
    if (status != RLCST_OK)
        return status;
    if (!(all.options.min_fraction >= 0 && all.options.min_fraction <= 1))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the least fraction must be from 0 to 1");
    if (!tree)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "screening needs an index with a suffix tree");
    job work;
    job_init_with(&work, all.options.threads, all.options.max_memory, all.options.progress,
                  all.options.context);
    lmer_scan scan = {tree,       queries,     count, all.options.length, &work, least_in_window,
                      sum_window, add_windows, &all};
    status = genome_counts_init(&all.counts, rlcst_genome_count(rlcst_index_of(tree)))
                 ? lmer_scan_run(&scan, error)
                 : fail_memory(error);
    genome_counts_free(&all.counts);
    return status;
}
