#include "cst/kinds/runs/runs.h"

#include "cst/index/sections.h"
#include "cst/kinds/tree/row_samples.h"
#include "cst/search/pattern.h"
#include "support/base/memory.h"

enum { RUNS_PER_SAMPLE_BITS = 4 };         /* a row is sampled for every 8 to 16 runs */
enum { LOCATE_ROWS = 8 * POSITION_BATCH }; /* enough to hold several runs, which are read side by side */

static bool build_sections(rlcst_index *index, const index_source *source, spill_list *bytes) {
    const run_store *runs = &source->stored;
    double count = (double)source->runs.count;
    unsigned shift = highest_bit(runs->length / source->runs.count) + RUNS_PER_SAMPLE_BITS;
    rlbwt bwt;
    return job_begin_step(source->work, "samples", 0, 0, count) && rlbwt_build(runs, bytes) &&
           index_add_section(index, source, "bwt", 1, bytes) &&
           (rlbwt_open(&bwt, container_section(&index->file, "bwt"), false) ||
            job_fail_memory(source->work)) &&
           phi_build(runs, &bwt, bytes) && index_add_section(index, source, "phi", 1, bytes) &&
           job_begin_step(source->work, "samples", count / 4, count, count) &&
           row_samples_build(runs, shift, bytes) && index_add_section(index, source, "rows", 1, bytes);
}

static rlcst_status build(rlcst_index *index, index_source *source, rlcst_error *error) {
    spill_list bytes = spill_make(source->work, 1);
    rlcst_status status = index_source_take_runs(source, error);
    if (status == RLCST_OK)
        status = job_status(source->work, build_sections(index, source, &bytes), error);
    spill_free(&bytes);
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
    uint64_t positions[LOCATE_ROWS], position = phi_toehold(phi, pattern.rows, pattern.length);
    for (rlcst_node rows = pattern.rows; rows.lo < rows.hi;) {
        size_t count = min_u64(rows.hi - rows.lo, LOCATE_ROWS);
        phi_range(phi, (rlcst_node){rows.hi - count, rows.hi}, position, positions);
        for (size_t first = 0; first < count; first += POSITION_BATCH)
            if (found(context, positions + first, min_u64(count - first, POSITION_BATCH)))
                return fail_stopped(error);
        if ((rows.hi -= count) > rows.lo)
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
    .sections = 3,
    .attach = attach,
    .verify = runs_verify,
    .locate = locate,
    .extract = extract,
};
