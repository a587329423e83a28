/* The kind `fm`, whose size follows n and not r. cst/kinds/fm/fm.h describes its structure. */
#include "cst/kinds/fm/fm.h"

#include "rlbwt/packed_bwt_writer.h"
#include "support/base/memory.h"

enum { LOCATE_BATCH = 128, EXTRACT_WALKERS = 16 };

typedef struct fm_index {
    const packed_bwt *bwt;
    fm_samples samples;
    span sample_bytes;
} fm_index;

typedef struct fm_scan {
    packed_bwt_writer bwt;
    spill_list samples;
    spill_writer to_samples;
} fm_scan;

static rlcst_status take_rows(void *context, const row_chunk *rows, rlcst_error *error) {
    fm_scan *scan = context;
    packed_bwt_add(&scan->bwt, rows->letters, rows->sa, rows->count);
    for (size_t i = 0; i < rows->count; i++)
        if (rows->sa[i] % FM_SA_STEP == 0)
            *(fm_sample *)spill_push(&scan->to_samples) =
                (fm_sample){rows->first + i, rows->sa[i] / FM_SA_STEP};
    return job_progress(scan->bwt.work, "packing rows", rows->first + rows->count, scan->bwt.length, error);
}

static bool add_sections(rlcst_index *index, const index_source *source, fm_scan *scan) {
    spill_list bytes = spill_make(source->work, 1);
    bit_writer out = bit_writer_open(&bytes);
    bool ok = packed_bwt_end(&scan->bwt, false, &out);
    ok = bit_writer_close(&out) && ok && index_add_section(index, source, "fm.bwt", 1, &bytes) &&
         spill_writer_close(&scan->to_samples) && fm_samples_write(&scan->samples, index->length, &bytes) &&
         index_add_section(index, source, "fm.samples", 1, &bytes);
    spill_free(&bytes);
    return ok;
}

static rlcst_status fm_build(rlcst_index *index, index_source *source, rlcst_error *error) {
    job *work = source->work;
    text_totals totals = sorted_text_totals(source->sorted);
    fm_scan *scan = budget_array(work, 1, sizeof *scan);
    if (!scan)
        return job_status(work, false, error);
    scan->samples = spill_make(work, sizeof(fm_sample));
    scan->to_samples = spill_writer_open(&scan->samples);
    rlcst_status status =
        job_status(work, packed_bwt_begin(&scan->bwt, work, totals.segments, totals.letter_counts), error);
    if (status == RLCST_OK)
        status = sorted_text_rows(source->sorted, ROWS_LETTERS | ROWS_SA, take_rows, scan, error);
    if (status == RLCST_OK)
        status = job_status(work, add_sections(index, source, scan), error);
    packed_bwt_writer_free(&scan->bwt);
    spill_writer_drop(&scan->to_samples);
    spill_free(&scan->samples);
    budget_free(work, scan);
    return status;
}

static rlcst_status fm_attach(rlcst_index *index, bool check, rlcst_error *error) {
    fm_index *fm = index->state = memory_zeroed(1, sizeof *fm);
    if (!fm)
        return fail_memory(error);
    span in = fm->sample_bytes = container_section(&index->file, "fm.samples");
    fm->samples = fm_samples_take(&in, index->length, check);
    if (in.failed)
        return fail_damaged(error, "fm.samples", "the samples do not fit the text");
    fm->bwt = &index->bwt.packed;
    index->bwt.is_packed = true;
    in = container_section(&index->file, "fm.bwt");
    packed_bwt_take(&index->bwt.packed, &in, index->length, index->segment_count, check);
    return in.failed ? fail_damaged(error, "fm.bwt", "its counts or its terminators do not fit the text")
                     : RLCST_OK;
}

static uint64_t count_runs(const packed_bwt *bwt) {
    uint64_t runs = 0, starts[256];
    for (uint64_t row = 0, found; (found = packed_bwt_run_starts(bwt, row, starts, COUNT_OF(starts))) > 0;
         runs += found)
        row = starts[found - 1] + 1;
    return runs;
}

static rlcst_status fm_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    const fm_index *fm = index->state;
    if (count_runs(fm->bwt) != index->run_count)
        return fail_damaged(error, "fm.bwt", "its runs are not as many as the summary says");
    buffer implied = {0};
    rlcst_status status = fm_samples_trace(index, fm->bwt, &fm->samples, work, &implied, error);
    if (status == RLCST_OK && (implied.size != fm->sample_bytes.size ||
                               memcmp(implied.bytes, fm->sample_bytes.bytes, implied.size) != 0))
        status = fail_damaged(error, "fm.samples", "the samples are not those of the BWT");
    buffer_free(&implied);
    return status;
}

/* Replaces rows by their positions. All step back together, so that their cache misses overlap. False if one
 * meets no sample in time, or a sample out of range. */
static bool resolve_rows(const fm_index *fm, uint64_t length, uint64_t *values, size_t count) {
    uint8_t pending[LOCATE_BATCH];
    for (size_t i = 0; i < count; i++)
        pending[i] = (uint8_t)i;
    for (uint64_t steps = 0; steps < FM_SA_STEP && count > 0; steps++) {
        for (size_t i = count; i-- > 0;) {
            uint64_t *value = &values[pending[i]], sample;
            if (elias_fano_find(&fm->samples.rows, *value, &sample))
                *value = packed_get(&fm->samples.sa, sample) * FM_SA_STEP + steps;
            else if (packed_bwt_step(fm->bwt, value) == RLCST_TERMINATOR)
                *value = packed_get(&fm->bwt->starts, *value) + steps;
            else
                continue;
            if (*value >= length)
                return false;
            pending[i] = pending[--count];
        }
    }
    return count == 0;
}

static rlcst_status fm_locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                              void *context, rlcst_error *error) {
    uint64_t values[LOCATE_BATCH];
    for (rlcst_node rows = pattern.rows; rows.lo < rows.hi;) {
        size_t count = min_u64(rows.hi - rows.lo, LOCATE_BATCH);
        for (size_t i = 0; i < count; i++)
            values[i] = rows.lo++;
        if (!resolve_rows(index->state, index->length, values, count))
            return fail_damaged(error, "fm.samples", "the samples are not those of the BWT");
        if (found(context, values, count))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

/* Each range between two ISA samples is read backwards from its end, several ranges at once. */
static void fm_extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    const fm_index *fm = index->state;
    uint64_t segment = rlcst_segment_of(index, position), segment_end = rlcst_segment_end(index, segment);
    for (uint64_t from = position, end = position + length; from < end;) {
        uint64_t rows[EXTRACT_WALKERS], at[EXTRACT_WALKERS], stop[EXTRACT_WALKERS];
        size_t walkers = 0;
        for (; walkers < EXTRACT_WALKERS && from < end; from = at[walkers++]) {
            uint64_t sample = from / FM_ISA_STEP + 1;
            stop[walkers] = from;
            at[walkers] = min_u64(sample * FM_ISA_STEP, segment_end);
            rows[walkers] = at[walkers] == segment_end ? segment : packed_get(&fm->samples.isa, sample);
        }
        for (unsigned step = 0; step < FM_ISA_STEP; step++) {
            for (size_t i = 0; i < walkers; i++) {
                if (at[i] == stop[i])
                    continue;
                int letter = packed_bwt_step(fm->bwt, &rows[i]);
                if (--at[i] < end)
                    letters[at[i] - position] = (uint8_t)letter;
            }
        }
    }
}

const index_kind kind_fm = {.name = "fm",
                            .build = fm_build,
                            .sections = 2,
                            .attach = fm_attach,
                            .verify = fm_verify,

                            .locate = fm_locate,
                            .extract = fm_extract};
