/* In-silico PCR. Each pair of primers is a task. It goes through the records where both bind, a block of
 * starts at a time, and joins the sites that open a product there with those that can close it. */
#include "apps/common/memory_limit.h"
#include "apps/genomes/counts.h"
#include "apps/genomes/primer_sites.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/base/ordered.h"
#include "support/sequence/alphabet.h"

enum { BLOCK_LETTERS = 1 << 14 };

typedef struct pcr {
    const rlcst_index *index;
    const rlcst_primer_pair *pairs;
    size_t count;
    rlcst_amplicon_options options;
    rlcst_amplicon_fn found;
    void *context;
    rlcst_pair_yield *yields;
    job work;
    struct reaction *reactions; /* one for each worker */
} pcr;

/* The products of one strand within a block. Primer 0 opens those of the forward strand, and primer 1 those
 * of the reverse strand. The other primer closes them. */
typedef struct joining {
    buffer openers, closers;
    size_t opener, closer; /* the next opener, and the first closer that may lie after it */
} joining;

/* The work on one pair. */
typedef struct reaction {
    pcr *all;
    ordered_task *task;
    primer_sites primers[2];
    joining strands[2];
    genome_counts products;
} reaction;

static uint64_t longest_product(const pcr *all, uint64_t record) {
    return min_u64(all->options.max_length, rlcst_record_length(all->index, record));
}

/* A listed primer is asked first: where it has no site, the other needs no comparing. */
static rlcst_status gather_sites(reaction *own, bool reverse, rlcst_region block, rlcst_error *error) {
    joining *join = &own->strands[reverse];
    join->openers.size = join->closers.size = join->opener = join->closer = 0;
    uint64_t length = rlcst_record_length(own->all->index, block.record);
    uint64_t end =
        min_u64(block.end + longest_product(own->all, block.record), length << own->all->options.circular);
    rlcst_region regions[2] = {block, {block.record, block.start, end}};
    buffer *found[2] = {&join->openers, &join->closers};
    bool closes = !own->primers[reverse].is_listed;
    rlcst_status status =
        primer_sites_in(&own->primers[reverse ^ closes], closes, regions[closes], found[closes], error);
    if (status != RLCST_OK || found[closes]->size == 0)
        return status;
    closes = !closes;
    return primer_sites_in(&own->primers[reverse ^ closes], closes, regions[closes], found[closes], error);
}

static uint64_t next_start(const joining *join) {
    return join->opener < site_count(&join->openers) ? (uint64_t)site_at(&join->openers, join->opener)->start
                                                     : RLCST_NONE;
}

/* Reports the products of a strand's next opener. */
static void join_opener(reaction *own, bool reverse) {
    joining *join = &own->strands[reverse];
    const primer_site *opener = site_at(&join->openers, join->opener++);
    size_t closers = site_count(&join->closers);
    rlcst_amplicon product = {.pair = own->task->number,
                              .genome = rlcst_record_genome(own->all->index, opener->record),
                              .record = opener->record,
                              .start = opener->start,
                              .reverse = reverse};
    uint64_t after_opener = product.start + own->primers[reverse].primer.length;
    uint64_t last_end = product.start + longest_product(own->all, product.record);
    while (join->closer < closers && site_at(&join->closers, join->closer)->start < after_opener)
        join->closer++;
    for (size_t i = join->closer; i < closers; i++) {
        const primer_site *closer = site_at(&join->closers, i);
        product.end = closer->start + own->primers[!reverse].primer.length;
        if (product.end > last_end)
            break;
        product.forward_mismatches = (reverse ? closer : opener)->mismatches;
        product.reverse_mismatches = (reverse ? opener : closer)->mismatches;
        buffer_append(&own->task->results, &product, sizeof product);
        genome_counts_add(&own->products, product.genome, 1);
    }
}

static rlcst_status amplify_block(reaction *own, rlcst_region block, rlcst_error *error) {
    rlcst_status status = gather_sites(own, false, block, error);
    if (status == RLCST_OK)
        status = gather_sites(own, true, block, error);
    while (status == RLCST_OK) {
        uint64_t forward = next_start(&own->strands[0]), reverse = next_start(&own->strands[1]);
        if (forward == RLCST_NONE && reverse == RLCST_NONE)
            break;
        join_opener(own, reverse < forward);
        status = ordered_yield(own->task, error);
    }
    return status;
}

/* No record between `record` and this one has a product. */
static uint64_t next_record(const reaction *own, uint64_t record) {
    uint64_t next = RLCST_NONE;
    for (int reverse = 0; reverse < 2; reverse++)
        next = min_u64(next, max_u64(primer_sites_next_record(&own->primers[reverse], false, record),
                                     primer_sites_next_record(&own->primers[!reverse], true, record)));
    return next;
}

static rlcst_status amplify_record(reaction *own, uint64_t record, rlcst_error *error) {
    pcr *all = own->all;
    uint64_t length = rlcst_record_length(all->index, record),
             step = max_u64(BLOCK_LETTERS, longest_product(all, record));
    rlcst_status status = job_progress(&all->work, "amplifying", own->task->number, all->count, error);
    for (uint64_t start = 0; status == RLCST_OK && start < length; start += step)
        status = amplify_block(own, (rlcst_region){record, start, min_u64(start + step, length)}, error);
    return status;
}

static rlcst_pair_yield take_yield(reaction *own) {
    size_t genomes = genome_counts_take(&own->products, 1);
    rlcst_pair_yield yield = {.none = rlcst_genome_count(own->all->index) - genomes};
    for (size_t i = 0; i < genomes; i++)
        yield.several += own->products.shares[i].count > 1;
    yield.one = genomes - yield.several;
    return yield;
}

static rlcst_status amplify_pair(void *context, ordered_task *task, rlcst_error *error) {
    pcr *all = context;
    reaction *own = &all->reactions[task->worker];
    own->task = task;
    const rlcst_primer_pair *pair = &all->pairs[task->number];
    rlcst_status status = job_progress(&all->work, "amplifying", task->number, all->count, error);
    for (int i = 0; status == RLCST_OK && i < 2; i++)
        status = primer_sites_find(&own->primers[i], all->index, i ? pair->reverse : pair->forward,
                                   &all->options, error);
    for (uint64_t record = 0; status == RLCST_OK && (record = next_record(own, record)) != RLCST_NONE;
         record++)
        status = amplify_record(own, record, error);
    rlcst_pair_yield yield = take_yield(own);
    if (all->yields)
        all->yields[task->number] = yield;
    return status;
}

static rlcst_status deliver_products(void *context, span results, rlcst_error *error) {
    const pcr *all = context;
    for (const rlcst_amplicon *product; (product = span_take(&results, 1, sizeof *product));)
        if (all->found(all->context, product))
            return fail_stopped(error);
    return RLCST_OK;
}

static bool is_primer(rlcst_pattern primer) {
    return primer.letters && primer.length > 0 &&
           alphabet_leading_codes(primer.letters, primer.length) == primer.length;
}

static rlcst_status check_pcr(const pcr *all, rlcst_error *error) {
    if (rlcst_alphabet_of(all->index) != RLCST_ALPHABET_DNA)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the index is not of DNA, so no primer binds in it");
    for (size_t i = 0; i < all->count; i++)
        if (!all->pairs || !is_primer(all->pairs[i].forward) || !is_primer(all->pairs[i].reverse))
            return FAIL(error, RLCST_ERROR_ARGUMENT,
                        "pair %zu has a primer that is empty or holds more than IUPAC codes", i);
    /* This is refused now if it is to be refused at all, and not at the first primer that binds everywhere.
     */
    char nothing;
    rlcst_status status = rlcst_extract(all->index, 0, 0, 0, &nothing, error);
    rlcst_hit_options search = RLCST_HIT_OPTIONS_INIT;
    search.mismatches = all->options.mismatches;
    return status == RLCST_OK ? rlcst_count_hits(all->index, NULL, 0, &search, NULL, error) : status;
}

/* At worst both primers bind at each letter of a block and of the product that starts at its end. */
static rlcst_status hold_memory(pcr *all, rlcst_error *error) {
    uint64_t longest = 0;
    for (uint64_t record = 0; record < rlcst_record_count(all->index); record++)
        longest = max_u64(longest, longest_product(all, record));
    uint64_t per_thread = 2 * primer_sites_bytes(all->index) +
                          8 * (BLOCK_LETTERS + longest) * sizeof(primer_site) +
                          (sizeof(uint64_t) + sizeof(rlcst_share)) * rlcst_genome_count(all->index);
    rlcst_status status =
        limit_hold(&all->work, limit_bytes_of(all->index) + per_thread, "amplifying", error);
    if (status == RLCST_OK)
        all->work.threads = limit_hold_threads(&all->work, per_thread);
    return status;
}

static void free_reaction(reaction *own) {
    for (int i = 0; i < 2; i++) {
        primer_sites_free(&own->primers[i]);
        buffer_free(&own->strands[i].openers);
        buffer_free(&own->strands[i].closers);
    }
    genome_counts_free(&own->products);
}

static rlcst_status run_reactions(pcr *all, rlcst_error *error) {
    unsigned threads = all->work.threads;
    all->reactions = memory_zeroed(threads, sizeof *all->reactions);
    bool ready = all->reactions;
    for (unsigned i = 0; ready && i < threads; i++) {
        all->reactions[i].all = all;
        ready = genome_counts_init(&all->reactions[i].products, rlcst_genome_count(all->index));
    }
    ordered_plan plan = {
        .count = all->count, .run = amplify_pair, .deliver = deliver_products, .context = all};
    rlcst_status status = ready ? ordered_run(&all->work, &plan, error) : fail_memory(error);
    for (unsigned i = 0; all->reactions && i < threads; i++)
        free_reaction(&all->reactions[i]);
    free(all->reactions);
    return status;
}

rlcst_status rlcst_amplicons(const rlcst_index *index, const rlcst_primer_pair *pairs, size_t count,
                             const rlcst_amplicon_options *options, rlcst_amplicon_fn found, void *context,
                             rlcst_pair_yield *yields, rlcst_error *error) {
    pcr all = {index, pairs, count, RLCST_AMPLICON_OPTIONS_INIT, found, context, .yields = yields};
    rlcst_status status = found ? options_adopt(&all.options, options, error) : fail_no_callback(error);
    if (status == RLCST_OK)
        status = check_pcr(&all, error);
    if (status != RLCST_OK || count == 0)
        return status;
    job_init_with(&all.work, all.options.threads, all.options.max_memory, all.options.progress,
                  all.options.context);
    status = hold_memory(&all, error);
    return status == RLCST_OK ? run_reactions(&all, error) : status;
}
