/* The samples of a difference cover are sorted by their first period and named. Their names, mark by mark,
 * make a much shorter text, whose suffixes are in the samples' order and are sorted in the same way. With the
 * samples' ranks, all suffixes can then be sorted bucket by bucket. */
#include "rlbwt/construct/sort/suffix_sort.h"

#include "rlbwt/construct/sort/buckets.h"
#include "support/base/ordered.h"

enum { LEAST_BUCKET_ROWS = 1 << 13, PREFETCH_ROWS = 16 };

/* A scan costs a fiftieth of sorting, so a block need not be a large share of the rows. */
enum { BLOCKS = 4, MOST_BLOCKS = 256, SMALL_BLOCK_ROWS = 1 << 19 };

/* The largest bucket, and a buffer that has grown to hold its results, are about twice the average. */
enum { UNEVENNESS = 2, SLOTS_A_THREAD = 3 };

typedef struct bucket_sort {
    buckets all;
    suffix_sink sink;
    suffix *scratch; /* two buckets for each worker */
    bool is_last;    /* of the sorts that make up a stage, and the one whose rows count as its progress */
} bucket_sort;

typedef struct sort_context {
    sort_tuning tuning;
    job *work;
    const char *stage;
} sort_context;

static rlcst_status sort_bucket(void *context, ordered_task *task, rlcst_error *error) {
    const bucket_sort *sort = context;
    const buckets *all = &sort->all;
    const uint64_t *rows = all->first_rows + all->first + task->number;
    suffix *suffixes = sort->scratch + 2 * all->largest * task->worker;
    sorted_bucket bucket = {suffixes, rows[1] - rows[0], rows[0]};
    for (size_t i = 0, first = rows[0] - all->first_rows[all->first]; i < bucket.count; i++)
        suffixes[i].position = offsets_get(&all->block, first + i);
    sort_suffixes(all->order, suffixes, suffixes + all->largest, bucket.count);
    if (bucket.count && !sort->sink.digest(sort->sink.context, &bucket, &task->results))
        return RLCST_STOPPED;
    if (task->results.failed && !job_fail_memory(all->work))
        return RLCST_STOPPED;
    return job_progress(all->work, sort->sink.stage, sort->is_last ? rows[0] : 0,
                        sort->is_last ? all->first_rows[all->count] : 0, error);
}

static rlcst_status deliver_bucket(void *context, span results, rlcst_error *error) {
    (void)error;
    const bucket_sort *sort = context;
    return sort->sink.deliver(sort->sink.context, results) ? RLCST_OK : RLCST_STOPPED;
}

static uint64_t block_rows(const buckets *all, sort_tuning tuning) {
    uint64_t rows = all->first_rows[all->count], length = all->order->text.length;
    uint64_t fitting = budget_room(all->work) / 4 * 3 / offset_size(offsets_are_wide(all->work, length));
    uint64_t chosen = min_u64(max_u64(rows / BLOCKS + all->largest, SMALL_BLOCK_ROWS),
                              max_u64(fitting, rows / MOST_BLOCKS));
    return min_u64(max_u64(tuning.block_rows ? tuning.block_rows : chosen, all->largest), rows);
}

static bool sort_blocks(bucket_sort *sort, sort_tuning tuning) {
    buckets *all = &sort->all;
    for (uint64_t most_rows = block_rows(all, tuning); all->end < all->count;) {
        if (!buckets_collect(all, most_rows))
            return false;
        ordered_plan plan = {.count = all->end - all->first,
                             .run = sort_bucket,
                             .deliver = deliver_bucket,
                             .context = sort,
                             .slots_a_thread = SLOTS_A_THREAD};
        rlcst_status status = ordered_run_on(all->work, all->threads, &plan, NULL);
        if (status != RLCST_OK)
            return status == RLCST_ERROR_MEMORY && job_fail_memory(all->work);
    }
    return true;
}

/* Buckets grow with the root of the length, so that neither they nor their number outgrow the cache. */
static bool sort_members(const sort_context *in, const suffix_order *order, position_set members,
                         suffix_sink sink) {
    job *work = in->work;
    uint64_t size = in->tuning.bucket_rows;
    if (!size)
        size = max_u64(LEAST_BUCKET_ROWS, (uint64_t)1 << highest_bit(order->text.length) / 2);
    uint64_t scratch = UNEVENNESS * size * 2 * sizeof(suffix);
    uint64_t waiting = UNEVENNESS * size * SLOTS_A_THREAD * sink.result_size;
    unsigned threads =
        (unsigned)min_u64(budget_threads(work, scratch + waiting), order->text.length / size + 1);
    bucket_sort sort = {{order, members, work, .threads = threads}, sink, .is_last = sink.stage != NULL};
    sort.sink.stage = in->stage;
    uint64_t for_results = threads * waiting;
    bool ok = buckets_divide(&sort.all, size) &&
              (sort.scratch = budget_array(work, 2 * sort.all.largest * threads, sizeof(suffix))) &&
              budget_take(work, for_results);
    if (ok) {
        ok = sort_blocks(&sort, in->tuning);
        budget_return(work, for_results);
    }
    budget_free(work, sort.scratch);
    buckets_free(&sort.all);
    return ok;
}

/* ---- Ranking the samples ---- */

typedef struct ranking {
    suffix_order *order;
    uint64_t periods;              /* that the text reaches into, and so the names for each mark */
    packed_text names;             /* where a period has no sample at a mark, a terminator stands */
    uint64_t given, last_position; /* the names or ranks so far, and the last sample to get a name */
} ranking;

static bool same_period(const suffix_order *order, uint64_t a, uint64_t b) {
    return packed_text_common(&order->text, a, b, order->samples.period) == order->samples.period;
}

/* Gives each sample's position, doubled, plus one if it takes the name of the sample before. */
static bool find_equal_samples(void *context, const sorted_bucket *bucket, buffer *results) {
    const ranking *ranks = context;
    uint64_t *found = (void *)buffer_extend(results, bucket->count * sizeof *found);
    const suffix *sample = bucket->suffixes;
    for (size_t i = 0; found && i < bucket->count; i++)
        found[i] = 2 * sample[i].position +
                   (i && same_period(ranks->order, sample[i - 1].position, sample[i].position));
    return true;
}

static uint64_t name_place(const ranking *ranks, uint64_t position) {
    const cover *samples = &ranks->order->samples;
    return samples->mark_at[position & (samples->period - 1)] * ranks->periods + (position >> samples->shift);
}

static bool give_names(void *context, span results) {
    ranking *ranks = context;
    const uint64_t *found = (const void *)results.bytes;
    size_t count = results.size / sizeof *found;
    ranks->given -= ranks->given && same_period(ranks->order, ranks->last_position, found[0] / 2);
    for (size_t i = 0; i < count; i++) {
        packed_text_prefetch(&ranks->names,
                             name_place(ranks, found[min_u64(i + PREFETCH_ROWS, count - 1)] / 2));
        ranks->given += found[i] % 2 == 0;
        packed_text_set(&ranks->names, name_place(ranks, found[i] / 2), ranks->given);
    }
    ranks->last_position = found[count - 1] / 2;
    return true;
}

static bool find_sample_numbers(void *context, const sorted_bucket *bucket, buffer *results) {
    const ranking *ranks = context;
    uint64_t *numbers = (void *)buffer_extend(results, bucket->count * sizeof *numbers);
    for (size_t i = 0; numbers && i < bucket->count; i++) {
        uint64_t place = bucket->suffixes[i].position;
        numbers[i] = place + 1 == ranks->names.length
                         ? place
                         : place % ranks->periods * ranks->order->samples.mark_count + place / ranks->periods;
    }
    return true;
}

static bool give_ranks(void *context, span results) {
    ranking *ranks = context;
    const uint64_t *numbers = (const void *)results.bytes;
    for (size_t i = 0, count = results.size / sizeof *numbers; i < count; i++) {
        packed_text_prefetch(&ranks->order->ranks, numbers[min_u64(i + PREFETCH_ROWS, count - 1)]);
        packed_text_set(&ranks->order->ranks, numbers[i], ranks->given++);
    }
    return true;
}

/* The names and the ranks. */
static uint64_t ranking_memory(unsigned period, uint64_t length) {
    uint64_t count = cover_sample_count(period, length) + 1;
    return 2 * packed_text_size(count, count);
}

/* A short period makes comparisons fast, and a long one saves memory. */
static unsigned choose_period(const sort_context *in, const packed_text *text) {
    enum { NARROW = 4 };
    if (in->tuning.period)
        return in->tuning.period;
    unsigned period = text->width <= NARROW ? 4 * COVER_LEAST_PERIOD : COVER_LEAST_PERIOD;
    while (period < COVER_MOST_PERIOD && ranking_memory(period, text->length) > budget_room(in->work) / 2)
        period *= 2;
    return period;
}

/* The last sample at each mark has the text's end within its period, and so a name of its own. No comparison
 * of names therefore runs on into those of the next mark. Each level is at most a sixth of the one above. */
static bool sort_level(const sort_context *in, const packed_text *text,
                       suffix_sink sink) { /* NOLINT(misc-no-recursion) */
    suffix_order order = {.text = *text};
    cover_init(&order.samples, choose_period(in, text));
    uint64_t period = order.samples.period,
             count = cover_sample_count(order.samples.period, text->length) + 1;
    bool ok = true;
    if (text->length > period) {
        ranking ranks = {&order, .periods = divide_up(text->length, period)};
        ok = packed_text_create(&ranks.names, in->work, count, count) &&
             sort_members(
                 in, &order, (position_set){order.samples.bits, period / 64 - 1},
                 (suffix_sink){find_equal_samples, give_names, &ranks, .result_size = sizeof(uint64_t)}) &&
             packed_text_create(&order.ranks, in->work, count, count);
        ranks.given = 0;
        ok = ok && sort_level(in, &ranks.names,
                              (suffix_sink){find_sample_numbers, give_ranks, &ranks,
                                            .result_size = sizeof(uint64_t)});
        packed_text_free(&ranks.names);
    }
    static const uint64_t all = UINT64_MAX;
    ok = ok &&
         sort_members(in, &order,
                      sink.wanted ? (position_set){sink.wanted, UINT64_MAX} : (position_set){&all, 0}, sink);
    packed_text_free(&order.ranks);
    return ok;
}

bool suffix_sort(const packed_text *text, sort_tuning tuning, job *work, suffix_sink sink) {
    return sort_level(&(sort_context){tuning, work, sink.stage}, text, sink);
}

uint64_t suffix_sort_least_memory(uint64_t length) {
    return ranking_memory(COVER_MOST_PERIOD, length) * 3 / 2;
}
