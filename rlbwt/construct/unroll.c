/* From one text position to the next, the suffix in the row below moves on by one and shares one letter less,
 * except where a position is in the last row of a run. So each run unrolls from its first sample, at one
 * predecessor search a row. */
#include "rlbwt/construct/unroll.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

enum { WALKERS = 32, STEPS_A_BUCKET = 2 };

/* Holds from the last sample of a run up to the next such position. */
typedef struct step_down {
    uint64_t position;
    uint64_t sa, lcp; /* in the row below that position's */
} step_down;

/* The part of a run that lies in one chunk. */
typedef struct piece {
    uint64_t sa, lcp; /* in its first row */
    uint32_t count;
    int16_t letter;
} piece;

typedef struct unrolling {
    const run_list *runs;
    bool walks; /* SA or LCP is wanted */
    row_chunk_fn take;
    void *context;
    step_down *steps;    /* in text order */
    uint64_t *directory; /* for each bucket of positions, the steps before it */
    unsigned shift;      /* from a position to its bucket */
    piece *pieces;       /* CHUNK_ROWS for each worker */
    uint64_t next_run;
    run rest; /* what no chunk has taken yet of the run before that */
} unrolling;

/* The last run has no row below it. Its step is never needed: the position after its sample is a sample too,
 * since LF cannot map a row with another of its run below it to the last row. */
static bool list_steps(unrolling *all) {
    const run_list *runs = all->runs;
    all->shift = bit_width(STEPS_A_BUCKET * runs->length / runs->count) - 1;
    uint64_t buckets = (runs->length >> all->shift) + 1;
    all->steps = memory_array(runs->count, sizeof *all->steps);
    all->directory = memory_zeroed(buckets + 2, sizeof *all->directory);
    if (!all->steps || !all->directory)
        return false;
    for (uint64_t i = 0; i + 1 < runs->count; i++)
        all->directory[(runs->items[i].last_sa >> all->shift) + 2]++;
    for (uint64_t bucket = 2; bucket < buckets + 2; bucket++)
        all->directory[bucket] += all->directory[bucket - 1];
    for (const run *item = runs->items; item + 1 < runs->items + runs->count; item++)
        all->steps[all->directory[(item->last_sa >> all->shift) + 1]++] =
            (step_down){item->last_sa, item[1].first_sa, item[1].lcp};
    for (uint64_t bucket = 0; bucket < buckets; bucket++)
        qsort(all->steps + all->directory[bucket], all->directory[bucket + 1] - all->directory[bucket],
              sizeof *all->steps, compare_u64);
    return true;
}

/* Moves `sa` to the row below, and gives LCP there. */
static ALWAYS_INLINE uint64_t go_down(const unrolling *all, uint64_t *sa) {
    uint64_t low = all->directory[*sa >> all->shift], high = all->directory[(*sa >> all->shift) + 1];
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (all->steps[middle].position <= *sa)
            low = middle + 1;
        else
            high = middle;
    }
    step_down step = all->steps[low - 1];
    uint64_t past = *sa - step.position;
    *sa = step.sa + past;
    return step.lcp - past;
}

/* A run that the chunk's end cuts is walked here, since the next chunk starts from where that leads. */
static rlcst_status cut_pieces(void *context, const ordered_task *task, bool *exhausted, rlcst_error *error) {
    (void)error;
    unrolling *all = context;
    uint64_t first = task->number * CHUNK_ROWS;
    *exhausted = first >= all->runs->length;
    piece *next = all->pieces + (size_t)task->worker * CHUNK_ROWS;
    run *rest = &all->rest;
    for (uint64_t left = *exhausted ? 0 : min_u64(all->runs->length - first, CHUNK_ROWS); left > 0; next++) {
        if (rest->length == 0)
            *rest = all->runs->items[all->next_run++];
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
        __builtin_prefetch(all->steps + all->directory[rows->sa[walkers[i].row] >> all->shift]);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        walker next = walkers[i];
        uint64_t sa = rows->sa[next.row++];
        rows->lcp[next.row] = go_down(all, &sa);
        rows->sa[next.row] = sa;
        __builtin_prefetch(all->directory + (sa >> all->shift));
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

rlcst_status runs_unroll(const run_list *runs, job *work, unsigned wanted, row_chunk_fn take, void *context,
                         rlcst_error *error) {
    unrolling all = {runs, wanted & (ROWS_SA | ROWS_LCP), take, context,
                     .pieces = memory_array((size_t)work->threads * CHUNK_ROWS, sizeof(piece))};
    ordered_plan plan = {
        .fetch = cut_pieces, .run = unroll_pieces, .deliver = hand_on_chunk, .context = &all};
    rlcst_status status =
        all.pieces && (!all.walks || list_steps(&all)) ? ordered_run(work, &plan, error) : fail_memory(error);
    free(all.pieces);
    free(all.steps);
    free(all.directory);
    return status;
}
