#include "cst/kinds/runs/runs.h"

#include "cst/index/sections.h"
#include "cst/kinds/runs/row_samples.h"
#include "cst/search/pattern.h"
#include "support/base/memory.h"
#include "support/spill/bits.h"

enum { TASK_SAMPLES, TASK_BWT_AND_PHI, TASK_COUNT };

enum {
    RUNS_PER_SAMPLE_BITS = 4, /* a row is sampled for every 8 to 16 runs */
    WORKING_BYTES = 300,      /* for each run, at the peak of both tasks */
};

typedef struct runs_builder {
    const index_source *source;
    buffer bwt, phi, samples;
} runs_builder;

static rlcst_status build_part(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    runs_builder *builder = context;
    const run_list *runs = &builder->source->runs;
    if (task == TASK_SAMPLES) {
        spill_list bytes = spill_make(builder->source->work, 1);
        bool ok =
            row_samples_build(runs, highest_bit(runs->length / runs->count) + RUNS_PER_SAMPLE_BITS, &bytes) &&
            spill_into_buffer(&bytes, &builder->samples);
        spill_free(&bytes);
        return job_status(builder->source->work, ok, error);
    }
    rlbwt bwt;
    rlcst_status status = rlbwt_build(runs, &builder->bwt, error);
    if (status == RLCST_OK && !rlbwt_open(&bwt, span_of(&builder->bwt), false))
        status = fail_memory(error);
    return status == RLCST_OK ? phi_build(runs, &bwt, &builder->phi, error) : status;
}

static uint64_t least_memory(const index_source *source) {
    return source->runs.count * WORKING_BYTES;
}

static rlcst_status build(rlcst_index *index, index_source *source, rlcst_error *error) {
    runs_builder builder = {.source = source};
    job *work = source->work;
    rlcst_status status = job_require_memory(work, least_memory(source), "sampling the runs", error);
    if (status == RLCST_OK)
        status = index_source_take_runs(source, error);
    if (status == RLCST_OK)
        status = job_progress(work, "samples", 0, 0, error);
    if (status == RLCST_OK)
        status = job_run(work, work->threads, TASK_COUNT, build_part, &builder, error);
    const char *names[] = {"bwt", "phi", "rows"};
    buffer *sections[] = {&builder.bwt, &builder.phi, &builder.samples};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (status == RLCST_OK)
            status = container_add(&index->file, names[i], 1, sections[i], error);
        buffer_free(sections[i]);
    }
    return status;
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    runs_index *state = index->state = memory_zeroed(1, sizeof *state);
    if (!state)
        return fail_memory(error);
    state->bwt = &index->bwt;
    rlcst_status status = sections_attach_bwt(index, check, error);
    if (status == RLCST_OK)
        status =
            phi_open(&state->phi, &index->bwt.runs, container_section(&index->file, "phi"), check, error);
    if (status != RLCST_OK)
        return status;
    span in = container_section(&index->file, "rows");
    state->samples = row_samples_take(&in, index->length);
    return in.failed ? fail_damaged(error, "rows", "its sizes do not fit together") : RLCST_OK;
}

/* From the last row up. */
static rlcst_status locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                           void *context, rlcst_error *error) {
    const phi_table *phi = &((const runs_index *)index->state)->phi;
    uint64_t positions[POSITION_BATCH], position = phi_toehold(phi, pattern.rows, pattern.length);
    for (uint64_t left = pattern.rows.hi - pattern.rows.lo; left > 0;) {
        size_t count = min_u64(left, POSITION_BATCH);
        phi_chain(phi, position, count, positions);
        if (found(context, positions, count))
            return fail_stopped(error);
        if ((left -= count) > 0)
            position = phi_previous(phi, positions[count - 1]);
    }
    return RLCST_OK;
}

static void extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    const runs_index *state = index->state;
    walk_extract(&state->samples, state->bwt, position, length, letters);
}

const index_kind kind_runs = {
    .name = "runs",
    .has_prefixes = true,
    .may_be_bidirectional = true,
    .build = build,
    .least_memory = least_memory,
    .attach = attach,
    .verify = runs_verify,
    .locate = locate,
    .extract = extract,
};
