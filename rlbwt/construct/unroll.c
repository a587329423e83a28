/* From one text position to the next, the suffix in the row below moves on by one and shares one letter less,
 * except where a position is in the last row of a run. So each run unrolls from its first sample, at one
 * predecessor search a row. */
#include "rlbwt/construct/unroll.h"

#include "rlbwt/construct/sort/offsets.h"
#include "support/spill/sort.h"

enum { WALKERS = 32, STEPS_A_BUCKET = 4 };

/* The numbers of a step, which holds from the last sample of a run up to the next such position: that sample,
 * and SA and LCP in the row below it. */
enum { STEP_POSITION, STEP_SA, STEP_LCP, STEP_NUMBERS };

/* The part of a run that lies in one chunk. */
typedef struct piece {
    uint64_t sa, lcp; /* in its first row */
    uint32_t count;
    int16_t letter;
} piece;

typedef struct unrolling {
    const run_store *runs;
    bool walks; /* SA or LCP is wanted */
    row_chunk_fn take;
    void *context;
    pages steps;       /* in text order */
    offsets directory; /* for each bucket of positions, the steps before it */
    unsigned shift;    /* from a position to its bucket */
    piece *pieces;     /* CHUNK_ROWS for each worker */
    spill_reader next_runs;
    run rest; /* what no chunk has taken yet of the run before those */
} unrolling;

static ALWAYS_INLINE const uint8_t *step_at(const unrolling *all, uint64_t step) {
    return (const uint8_t *)all->steps.bytes + step * STEP_NUMBERS * all->runs->number_size;
}

static ALWAYS_INLINE uint64_t step_number(const unrolling *all, uint64_t step, size_t which) {
    return number_get(step_at(all, step), all->runs->number_size, which);
}

/* The last run has no row below it. Its step is never needed: the position after its sample is a sample too,
 * since LF cannot map a row with another of its run below it to the last row. */
static bool list_steps(const run_store *runs, spill_list *steps) {
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    spill_writer out = spill_writer_open(steps);
    run above = {0};
    for (const void *item; (item = spill_next(&in));) {
        run below = run_store_get(runs, item);
        if (above.length > 0) {
            void *step = spill_push(&out);
            number_put(step, runs->number_size, STEP_POSITION, above.last_sa);
            number_put(step, runs->number_size, STEP_SA, below.first_sa);
            number_put(step, runs->number_size, STEP_LCP, below.lcp);
        }
        above = below;
    }
    bool ok = spill_reader_close(&in);
    return spill_writer_close(&out) && ok;
}

static bool prepare_steps(unrolling *all, job *work) {
    enum { AT_ONCE = 1 << 16 };
    const run_store *runs = all->runs;
    spill_list steps = spill_make(work, STEP_NUMBERS * runs->number_size);
    all->shift = highest_bit(STEPS_A_BUCKET * runs->length / runs->items.count);
    uint64_t buckets = (runs->length >> all->shift) + 2;
    bool ok = list_steps(runs, &steps) && spill_sort(&steps, (item_field){0, bit_width(runs->length)}) &&
              offsets_create(&all->directory, work, buckets, steps.count) &&
              pages_create(&all->steps, work, steps.count, steps.item_size);
    for (uint64_t first = 0; ok && first < steps.count; first += AT_ONCE)
        ok = spill_take(&steps, first, min_u64(steps.count - first, AT_ONCE),
                        (uint8_t *)all->steps.bytes + first * steps.item_size);
    for (uint64_t bucket = 0, step = 0; ok && bucket < buckets; bucket++) {
        while (step < steps.count && step_number(all, step, STEP_POSITION) >> all->shift < bucket)
            step++;
        offsets_set(&all->directory, bucket, step);
    }
    spill_free(&steps);
    return ok;
}

/* Moves `sa` to the row below, and gives LCP there. */
static ALWAYS_INLINE uint64_t go_down(const unrolling *all, uint64_t *sa) {
    uint64_t step = offsets_get(&all->directory, *sa >> all->shift) - 1;
    for (uint64_t left = offsets_get(&all->directory, (*sa >> all->shift) + 1) - step, half;
         (half = left / 2) > 0; left -= half)
        step += half & -(uint64_t)(step_number(all, step + half, STEP_POSITION) <= *sa);
    uint64_t past = *sa - step_number(all, step, STEP_POSITION);
    *sa = step_number(all, step, STEP_SA) + past;
    return step_number(all, step, STEP_LCP) - past;
}

/* A run that the chunk's end cuts is walked here, since the next chunk starts from where that leads. */
static rlcst_status cut_pieces(void *context, const ordered_task *task, bool *exhausted, rlcst_error *error) {
    unrolling *all = context;
    uint64_t first = task->number * CHUNK_ROWS;
    *exhausted = first >= all->runs->length;
    piece *next = all->pieces + (size_t)task->worker * CHUNK_ROWS;
    run *rest = &all->rest;
    for (uint64_t left = *exhausted ? 0 : min_u64(all->runs->length - first, CHUNK_ROWS); left > 0; next++) {
        if (rest->length == 0) {
            const void *item = spill_next(&all->next_runs);
            if (!item)
                return job_status(all->runs->items.work, false, error);
            *rest = run_store_get(all->runs, item);
        }
        *next =
            (piece){rest->first_sa, rest->lcp, (uint32_t)min_u64(rest->length, left), (int16_t)rest->letter};
        left -= next->count;
        rest->length = (rest->length - (uint64_t)next->count) & RUN_LENGTH_MASK;
        for (uint32_t i = 0; all->walks && rest->length > 0 && i < next->count; i++)
            rest->lcp = go_down(all, &rest->first_sa);
    }
    return RLCST_OK;
}

/* A piece that is being unrolled: the rows after `row` up to `last_row` remain. */
typedef struct walker {
    uint32_t row, last_row;
} walker;

/* Takes every walker one row down, so that their cache misses overlap. Returns how many go on. */
static size_t advance_walkers(const unrolling *all, row_columns *rows, walker *walkers, size_t count) {
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(
            step_at(all, offsets_get(&all->directory, rows->sa[walkers[i].row] >> all->shift)));
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        walker next = walkers[i];
        uint64_t sa = rows->sa[next.row++];
        rows->lcp[next.row] = go_down(all, &sa);
        rows->sa[next.row] = sa;
        __builtin_prefetch(offsets_at(&all->directory, sa >> all->shift));
        walkers[kept] = next;
        kept += next.row < next.last_row;
    }
    return kept;
}

static rlcst_status unroll_pieces(void *context, ordered_task *task, rlcst_error *error) {
    const unrolling *all = context;
    row_columns *rows = row_columns_begin(task, all->runs->length);
    if (!rows)
        return fail_memory(error);
    const piece *next = all->pieces + (size_t)task->worker * CHUNK_ROWS;
    walker walkers[WALKERS];
    uint32_t row = 0;
    for (size_t count = 0; row < rows->count || count > 0;
         count = advance_walkers(all, rows, walkers, count)) {
        for (; row < rows->count && count < WALKERS; row += next++->count) {
            rows->sa[row] = next->sa;
            rows->lcp[row] = next->lcp;
            for (uint32_t i = 0; i < next->count; i++)
                rows->letters[row + i] = next->letter;
            walkers[count] = (walker){row, row + next->count - 1};
            count += all->walks && next->count > 1;
        }
    }
    return RLCST_OK;
}

static rlcst_status hand_on_chunk(void *context, span results, rlcst_error *error) {
    const unrolling *all = context;
    row_chunk rows = row_chunk_of(results);
    return all->take(all->context, &rows, error);
}

rlcst_status runs_unroll(const run_store *runs, job *work, unsigned wanted, row_chunk_fn take, void *context,
                         rlcst_error *error) {
    unrolling all = {runs, wanted & (ROWS_SA | ROWS_LCP), take, context,
                     .next_runs = spill_reader_open(&runs->items, 0, runs->items.count, false)};
    bool ok = !all.walks || prepare_steps(&all, work);
    unsigned threads = scan_threads(work);
    ordered_plan plan = {
        .fetch = cut_pieces, .run = unroll_pieces, .deliver = hand_on_chunk, .context = &all};
    ok = ok && (all.pieces = budget_array(work, (size_t)threads * CHUNK_ROWS, sizeof(piece)));
    rlcst_status status = ok ? scan_chunks(work, threads, plan, error) : job_status(work, false, error);
    (void)!spill_reader_close(&all.next_runs);
    budget_free(work, all.pieces);
    pages_free(&all.steps);
    pages_free(&all.directory.memory);
    return status;
}

uint64_t runs_unroll_memory(uint64_t length, uint64_t runs) {
    return runs * STEP_NUMBERS * number_size_for(length) + runs / STEPS_A_BUCKET * sizeof(uint64_t);
}
