/* rlcst_mums: the maximal repeats with the right number of occurrences in enough genomes. */
#include "apps/mums/common_strings.h"
#include "apps/mums/strict_mums.h"
#include "apps/repeats/maximal.h"

#include "support/base/options.h"

#include <inttypes.h>

typedef struct mum_search {
    analysis_tree on;
    rlcst_mum_fn found;
    void *context;
} mum_search;

/* On both strands a match and its reverse complement are two nodes, and the one is kept whose first
 * occurrence is forward. */
static rlcst_status visit(void *context, const maximal_repeat *repeat, rlcst_error *error) {
    const mum_search *search = context;
    buffer *results = &repeat->task->results;
    size_t size_before = results->size;
    rlcst_mum mum = {repeat->length, node_width(repeat->node), NULL};
    buffer_append(results, &mum, sizeof mum);
    rlcst_occurrence *occurrences =
        (rlcst_occurrence *)buffer_extend(results, mum.count * sizeof *occurrences);
    if (!occurrences)
        return fail_memory(error);
    rlcst_status status =
        analysis_tree_locate_rows(&search->on, repeat->node, mum.length, occurrences, error);
    occurrences_sort(occurrences, mum.count);
    if (occurrences[0].place.reverse)
        results->size = size_before;
    return status;
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    const mum_search *search = context;
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && results.at < results.size) {
        rlcst_mum mum = *(const rlcst_mum *)span_take(&results, 1, sizeof mum);
        mum.occurrences = span_take(&results, mum.count, sizeof *mum.occurrences);
        status = callback_status(search->found(search->context, &mum), error);
    }
    return status;
}

static rlcst_status choose_limits(const rlcst_mum_options *options, uint64_t genomes,
                                  rlcst_repeat_options *limits, rlcst_error *error) {
    if (genomes < 2)
        return FAIL(error, RLCST_ERROR_INPUT,
                    "matches among genomes need two or more, but there is only one");
    limits->min_length = max_u64(options->min_length, 1);
    limits->min_genomes = options->min_genomes ? options->min_genomes : genomes;
    limits->max_per_genome = options->max_per_genome;
    limits->max_count = options->max_count;
    if (limits->min_genomes < 2 || limits->min_genomes > genomes)
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "the least number of genomes must be from 2 to the %" PRIu64
                    " that there are, not %" PRIu64,
                    genomes, limits->min_genomes);
    if (exceeds(limits->min_genomes, limits->max_count))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%" PRIu64 " occurrences cannot be in %" PRIu64 " genomes",
                    limits->max_count, limits->min_genomes);
    limits->with_occurrences = true;
    uint64_t most;
    if (!__builtin_mul_overflow(genomes, limits->max_per_genome, &most) && most &&
        !exceeds(most, limits->max_count))
        limits->max_count = most;
    return RLCST_OK;
}

rlcst_status rlcst_mums(const rlcst_index *index, const rlcst_mum_options *options, rlcst_mum_fn found,
                        void *context, rlcst_error *error) {
    if (!index || !found)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the index or the callback is NULL");
    rlcst_mum_options own = RLCST_MUM_OPTIONS_INIT;
    rlcst_repeat_options limits = RLCST_REPEAT_OPTIONS_INIT;
    uint64_t genomes = rlcst_genome_count(index);
    rlcst_status status = options_adopt(&own, options, error);
    if (status == RLCST_OK)
        status = choose_limits(&own, genomes, &limits, error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init_with(&work, own.threads, own.max_memory, own.progress, own.context);
    bool both_strands = !own.forward_only && rlcst_alphabet_of(index) == RLCST_ALPHABET_DNA;
    bool strict = limits.min_genomes == genomes && limits.max_count == genomes;
    unsigned parts = RLCST_PART_SA | RLCST_PART_LCP;
    if (strict && !analysis_tree_is_ready(index, both_strands, parts)) {
        bool declined = true;
        if (both_strands)
            status = common_strings_find(index, limits.min_length, &work, found, context, &declined, error);
        return declined
                   ? strict_mums_find(index, limits.min_length, both_strands, &work, found, context, error)
                   : status;
    }
    mum_search search = {.found = found, .context = context};
    maximal_plan plan = {&search.on, &limits, visit, deliver, &search};
    status = analysis_tree_open(&search.on, index, RLCST_NONE, both_strands, parts, &work, error);
    if (status == RLCST_OK)
        status = maximal_walk(&plan, error);
    analysis_tree_close(&search.on);
    return status;
}
