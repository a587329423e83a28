/* From one text position to the next, the suffix in the row below moves on by one and shares one letter less,
 * except where a position is in the last row of a run. So each run unrolls from its first sample, at one
 * predecessor search a row. */
#include "rlbwt/construct/sort/plain_arrays.h"

#include "support/succinct/bit_vector.h"

enum { CHUNK_RUNS = 1 << 14, WALKERS = 64, PREFETCH_RUNS = 16 };

/* Holds from the last sample of a run up to the next such position. The arithmetic wraps. */
typedef struct step_down {
    uint32_t shift; /* added to a position, gives SA in the row below */
    uint32_t reach; /* less the position, gives LCP in the row below */
} step_down;

typedef struct expansion {
    const run_list *runs;
    job *work;
    bit_vector *last_samples;
    step_down *steps;     /* in text order */
    uint32_t *chunk_rows; /* the first row of each chunk of runs */
    plain_arrays arrays;
} expansion;

/* A run that is being unrolled: `position` is SA at `row`, and rows up to `last_row` remain. */
typedef struct walker {
    uint32_t position, row, last_row, step;
} walker;

static uint64_t chunk_end(const expansion *all, size_t chunk) {
    return min_u64((chunk + 1) * CHUNK_RUNS, all->runs->count);
}

static void mark_last_samples(expansion *all) {
    uint32_t row = 0;
    for (uint64_t i = 0; i < all->runs->count; i++) {
        if (i % CHUNK_RUNS == 0)
            all->chunk_rows[i / CHUNK_RUNS] = row;
        row += (uint32_t)all->runs->items[i].length;
        bit_vector_set(all->last_samples, all->runs->items[i].last_sa);
    }
    bit_vector_finish(all->last_samples, all->runs->length);
}

/* The last run has no row below it. Its step is never taken: the position after its sample is a sample too,
 * since LF cannot map a row with another of its run below it to the last row. */
static rlcst_status fill_steps(void *context, size_t chunk, unsigned worker, rlcst_error *error) {
    (void)worker;
    const expansion *all = context;
    const run *items = all->runs->items;
    uint64_t end = min_u64(chunk_end(all, chunk), all->runs->count - 1);
    for (uint64_t i = chunk * CHUNK_RUNS; i < end; i++) {
        bit_vector_prefetch(all->last_samples, items[min_u64(i + PREFETCH_RUNS, end)].last_sa);
        uint64_t sample = items[i].last_sa;
        all->steps[bit_vector_rank(all->last_samples, sample)] =
            (step_down){(uint32_t)(items[i + 1].first_sa - sample), (uint32_t)(items[i + 1].lcp + sample)};
    }
    return job_progress(all->work, "expanding the runs", 0, 0, error);
}

/* Takes every walker one row down, so that their cache misses overlap. Returns how many go on. */
static size_t advance_walkers(const expansion *all, walker *walkers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        walkers[i].step = (uint32_t)bit_vector_rank(all->last_samples, walkers[i].position) - 1;
        __builtin_prefetch(all->steps + walkers[i].step);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        walker next = walkers[i];
        step_down step = all->steps[next.step];
        all->arrays.lcp[++next.row] = step.reach - next.position;
        all->arrays.sa[next.row] = next.position += step.shift;
        bit_vector_prefetch(all->last_samples, next.position);
        walkers[kept] = next;
        kept += next.row < next.last_row;
    }
    return kept;
}

static rlcst_status unroll_runs(void *context, size_t chunk, unsigned worker, rlcst_error *error) {
    (void)worker;
    const expansion *all = context;
    const run *item = all->runs->items + chunk * CHUNK_RUNS, *end = all->runs->items + chunk_end(all, chunk);
    uint32_t row = all->chunk_rows[chunk];
    walker walkers[WALKERS];
    for (size_t count = 0; item < end || count > 0; count = advance_walkers(all, walkers, count)) {
        for (; item < end && count < WALKERS; row += (uint32_t)item++->length) {
            all->arrays.sa[row] = (uint32_t)item->first_sa;
            all->arrays.lcp[row] = (uint32_t)item->lcp;
            walkers[count] = (walker){(uint32_t)item->first_sa, row, row + (uint32_t)item->length - 1, 0};
            count += item->length > 1;
        }
    }
    return job_progress(all->work, "expanding the runs", row, all->runs->length, error);
}

rlcst_status plain_arrays_expand(const run_list *runs, job *work, plain_arrays *arrays, rlcst_error *error) {
    size_t chunks = divide_up(runs->count, CHUNK_RUNS);
    expansion all = {
        runs,
        work,
        bit_vector_create(runs->length),
        memory_array(runs->count, sizeof *all.steps),
        memory_array(chunks, sizeof *all.chunk_rows),
        {memory_array(runs->length, sizeof(uint32_t)), memory_array(runs->length, sizeof(uint32_t))}};
    rlcst_status status = RLCST_OK;
    if (all.last_samples && all.steps && all.chunk_rows && all.arrays.sa && all.arrays.lcp) {
        mark_last_samples(&all);
        status = job_run(work, work->threads, chunks, fill_steps, &all, error);
    } else {
        status = fail_memory(error);
    }
    if (status == RLCST_OK)
        status = job_run(work, work->threads, chunks, unroll_runs, &all, error);
    free(all.last_samples);
    free(all.steps);
    free(all.chunk_rows);
    if (status == RLCST_OK) {
        *arrays = all.arrays;
    } else {
        free(all.arrays.sa);
        free(all.arrays.lcp);
    }
    return status;
}

uint64_t plain_arrays_memory(const run_list *runs) {
    return runs->count * (sizeof(run) + sizeof(step_down)) + bit_vector_size(runs->length) +
           2 * sizeof(uint32_t) * runs->length;
}
