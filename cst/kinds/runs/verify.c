/* Checking that the parts of an r-index describe one text. A walk by LF over the whole text meets every row
 * with its position, which checks the samples and phi; PLCP must then obey the recurrence that LF gives. */
#include "cst/kinds/runs/runs.h"

#include "support/base/memory.h"

enum { WALKS_PER_TASK = 16, RUNS_PER_TASK = 4096 };

typedef struct verifier {
    const rlcst_index *index;
    const runs_index *parts;
    uint64_t *starts;     /* the first row of each run, then n */
    uint64_t *least_lcps; /* by run */
} verifier;

static rlcst_status fail_disagreeing(rlcst_error *error, const char *name) {
    return fail_damaged(error, name, "it does not agree with the other sections");
}

static bool starts_run(const bwt_view *bwt, uint64_t row) {
    return row == 0 || !bwt_is_one_run(bwt, (rlcst_node){row - 1, row + 1});
}

static bool agrees_with_phi(const runs_index *parts, uint64_t row, uint64_t position) {
    uint64_t next = row + 1 < parts->bwt->column.length ? row + 1 : 0;
    return (!starts_run(parts->bwt, row) || phi_run_sample(&parts->phi, row) == position) &&
           (!starts_run(parts->bwt, next) ||
            phi_previous(&parts->phi, phi_run_sample(&parts->phi, next)) == position);
}

/* The section that is at fault if `row` is that of `position`, or NULL. */
static const char *check_row(const verifier *state, uint64_t row, uint64_t position) {
    const row_samples *samples = &state->parts->samples;
    if (row < state->index->segment_count && position != rlcst_segment_end(state->index, row))
        return "records";
    if (!(position & low_mask(samples->shift)) &&
        row != packed_get(&samples->rows, position >> samples->shift))
        return "rows";
    return agrees_with_phi(state->parts, row, position) ? NULL : "phi";
}

/* Walks from some samples to those before them, in step, so that the cache misses overlap. */
static rlcst_status check_walks(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const verifier *state = context;
    const bwt_view *bwt = state->parts->bwt;
    const row_samples *samples = &state->parts->samples;
    uint64_t first = task * WALKS_PER_TASK, count = min_u64(WALKS_PER_TASK, samples->rows.count - 1 - first);
    bwt_cursor walks[WALKS_PER_TASK];
    for (uint64_t i = 0; i < count; i++)
        walks[i] = row_sample_cursor(samples, bwt, first + i + 1);
    for (uint64_t offset = min_u64((uint64_t)1 << samples->shift, bwt->column.length); offset-- > 0;)
        for (uint64_t i = 0; i < count; i++) {
            uint64_t position = ((first + i) << samples->shift) + offset;
            if (position >= bwt->column.length - 1)
                continue;
            bwt_step_back(bwt, &walks[i]);
            const char *fault = check_row(state, walks[i].row, position);
            if (fault)
                return fail_disagreeing(error, fault);
        }
    return RLCST_OK;
}

/* The walks leave out the last position, and the step to it that closes the cycle. */
static bool closes_cycle(const runs_index *parts) {
    const packed *rows = &parts->samples.rows;
    uint64_t last_row = parts->bwt->column.segments - 1;
    return packed_get(rows, rows->count - 1) == last_row &&
           bwt_lf(parts->bwt, packed_get(rows, 0)) == last_row &&
           agrees_with_phi(parts, last_row, parts->bwt->column.length - 1);
}

/* Goes up through each of some runs by phi, checking its inverse and keeping the least LCP. */
static rlcst_status scan_runs(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const verifier *state = context;
    const phi_table *phi = &state->parts->phi;
    for (uint64_t i = task * RUNS_PER_TASK; i < min_u64((task + 1) * RUNS_PER_TASK, phi->count); i++) {
        uint64_t below = phi_run_sample(phi, state->starts[i + 1] % state->index->length), least = UINT64_MAX;
        for (uint64_t row = state->starts[i + 1]; row > state->starts[i]; row--) {
            uint64_t position = phi_previous(phi, below);
            if (phi_next(phi, position) != below)
                return fail_disagreeing(error, "phi");
            least = min_u64(least, phi_plcp(phi, position));
            below = position;
        }
        state->least_lcps[i] = least;
    }
    return RLCST_OK;
}

/* Where LF takes a run's first row, LCP is one more than its least value since the letter's previous run. */
static bool lcp_follows_lf(const verifier *state) {
    const bwt_view *bwt = state->parts->bwt;
    const phi_table *phi = &state->parts->phi;
    uint64_t least[BWT_MAX_LETTERS] = {0};
    bool seen[BWT_MAX_LETTERS] = {false};
    for (uint64_t i = 0; i < phi->count; i++) {
        int letter = bwt_letter(bwt, state->starts[i]), code = letter < 0 ? -1 : bwt->column.codes[letter];
        uint64_t position = phi_run_sample(phi, state->starts[i]);
        uint64_t expected = code >= 0 && seen[code] ? 1 + min_u64(least[code], phi_plcp(phi, position)) : 0;
        if (phi_plcp(phi, (position ? position : bwt->column.length) - 1) != expected)
            return false;
        for (unsigned other = 0; other < bwt->column.letter_count; other++)
            least[other] = min_u64(least[other], state->least_lcps[i]);
        if (code >= 0) {
            least[code] = UINT64_MAX;
            seen[code] = true;
        }
    }
    return true;
}

static rlcst_status check_all(verifier *state, job *work, rlcst_error *error) {
    const runs_index *parts = state->parts;
    uint64_t count = parts->phi.count;
    if (count != state->index->run_count || bwt_run_starts(parts->bwt, 0, state->starts, count + 1) != count)
        return fail_damaged(error, "summary", "its count of runs is wrong");
    state->starts[count] = parts->bwt->column.length;
    rlcst_status status =
        job_run(work, work->threads, divide_up(parts->samples.rows.count - 1, WALKS_PER_TASK), check_walks,
                state, error);
    if (status != RLCST_OK)
        return status;
    if (!closes_cycle(parts) || !phi_is_in_order(&parts->phi))
        return fail_disagreeing(error, "phi");
    status = job_run(work, work->threads, divide_up(count, RUNS_PER_TASK), scan_runs, state, error);
    return status == RLCST_OK && !lcp_follows_lf(state) ? fail_disagreeing(error, "phi") : status;
}

rlcst_status runs_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    const runs_index *parts = index->state;
    verifier state = {index, parts, memory_array(parts->phi.count + 1, sizeof(uint64_t)),
                      memory_array(parts->phi.count, sizeof(uint64_t))};
    rlcst_status status =
        state.starts && state.least_lcps ? check_all(&state, work, error) : fail_memory(error);
    free(state.starts);
    free(state.least_lcps);
    return status;
}
