/* The SA and ISA samples of the kind `fm`. One walk along the text would wait for memory at every step, so
 * the text is cut at anchors, whose rows are known, and the ranges are walked side by side. */
#include "cst/kinds/fm/fm.h"

#include "support/base/memory.h"
#include "support/spill/sort.h"
#include "support/succinct/elias_fano_writer.h"

enum { WINDOW = 1 << 12, WALKERS = 16, ANCHORS_PER_TASK = 512 };

typedef struct anchor {
    uint64_t position, row;
} anchor;

typedef struct tracing {
    const packed_bwt *bwt;
    job *work;
    uint64_t segments;
    anchor *anchors; /* in text order: every terminator, and at most one more in each window */
    size_t anchor_count;
    uint64_t *rows; /* of the multiples of FM_SA_STEP */
} tracing;

static anchor *window_anchors(uint64_t length, const fm_samples *claimed) {
    uint64_t count = divide_up(length, WINDOW);
    anchor *windows = memory_zeroed(count, sizeof *windows);

    for (uint64_t i = 0; windows && i < count; i++)
        windows[i] = (anchor){i * WINDOW, packed_get(&claimed->isa, i * (WINDOW / FM_ISA_STEP))};
    return windows;
}

/* A damaged sample may claim a letter's row for a terminator's position. It is left out, since a walk between
 * two anchors at one position would never arrive. */
static void merge_anchors(tracing *trace, const rlcst_index *index, const anchor *windows) {
    for (uint64_t segment = 0, window = 0; segment < trace->segments; segment++) {
        uint64_t start = rlcst_segment_start(index, segment), end = rlcst_segment_end(index, segment);
        for (; window * WINDOW < end && windows[window].position < end; window++)
            if (windows[window].position >= start && windows[window].row >= trace->segments)
                trace->anchors[trace->anchor_count++] = windows[window];
        trace->anchors[trace->anchor_count++] = (anchor){end, segment};
    }
}

/* A walk from one anchor back to the one before. */
typedef struct walker {
    anchor at, goal;
} walker;

static bool arrives(const tracing *trace, int letter, uint64_t row, anchor goal) {
    if (goal.row >= trace->segments)
        return letter != RLCST_TERMINATOR && row == goal.row;
    return letter == RLCST_TERMINATOR && packed_get(&trace->bwt->starts, row) == goal.position + 1;
}

static rlcst_status trace_anchors(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const tracing *trace = context;
    const anchor before_text = {UINT64_MAX, 0};
    size_t next = task * ANCHORS_PER_TASK, end = min_u64(next + ANCHORS_PER_TASK, trace->anchor_count);
    walker walkers[WALKERS];
    for (size_t active = 0; active > 0 || next < end;) {
        for (; active < WALKERS && next < end; next++)
            walkers[active++] = (walker){trace->anchors[next], next ? trace->anchors[next - 1] : before_text};
        for (size_t i = active; i-- > 0;) {
            anchor *at = &walkers[i].at;
            if (at->position % FM_SA_STEP == 0)
                trace->rows[at->position / FM_SA_STEP] = at->row;
            int letter = packed_bwt_step(trace->bwt, &at->row);
            bool last = --at->position == walkers[i].goal.position;
            if (last ? !arrives(trace, letter, at->row, walkers[i].goal) : letter == RLCST_TERMINATOR)
                return fail_damaged(error, "fm.bwt", "it does not spell the segments");
            if (last)
                walkers[i] = walkers[--active];
        }
    }
    return job_progress(trace->work, "sampling the suffix array", end, trace->anchor_count, error);
}

/* The rows differ, as LF is one-to-one, so a bit for each row sorts them. */
static item_field row_field(uint64_t length) {
    return (item_field){8 * offsetof(fm_sample, row), packed_width(length - 1)};
}

bool fm_samples_write(spill_list *samples, uint64_t length, spill_list *bytes) {
    item_field row = row_field(length),
               number = {8 * offsetof(fm_sample, number), packed_width(samples->count - 1)};
    bit_writer out = bit_writer_open(bytes);
    bool ok = elias_fano_write(samples, row, length - 1, &out) &&
              packed_write(samples, number, number.width, &out) && spill_sort(samples, number);
    spill_reader in = spill_reader_open(samples, 0, ok ? samples->count : 0, false);
    packed_begin(&out, divide_up(length, FM_ISA_STEP), row.width);
    for (const fm_sample *next; (next = spill_next(&in));)
        if (next->number % (FM_ISA_STEP / FM_SA_STEP) == 0)
            bit_writer_put(&out, next->row, row.width);
    packed_end(&out);
    ok = spill_reader_close(&in) && ok;
    return bit_writer_close(&out) && ok;
}

static bool put_traced(const tracing *trace, uint64_t length, buffer *out) {
    spill_list samples = spill_make(trace->work, sizeof(fm_sample)), bytes = spill_make(trace->work, 1);
    spill_writer to_samples = spill_writer_open(&samples);
    for (uint64_t number = 0; number * FM_SA_STEP < length; number++)
        *(fm_sample *)spill_push(&to_samples) = (fm_sample){trace->rows[number], number};
    bool ok = spill_writer_close(&to_samples) && spill_sort(&samples, row_field(length)) &&
              fm_samples_write(&samples, length, &bytes) && spill_into_buffer(&bytes, out);
    spill_free(&samples);
    spill_free(&bytes);
    return ok;
}

rlcst_status fm_samples_trace(const rlcst_index *index, const packed_bwt *bwt, const fm_samples *claimed,
                              job *work, buffer *out, rlcst_error *error) {
    tracing trace = {.bwt = bwt, .work = work, .segments = index->segment_count};
    anchor *windows = window_anchors(index->length, claimed);
    trace.anchors = memory_array(divide_up(index->length, WINDOW) + trace.segments, sizeof *trace.anchors);
    trace.rows = memory_array(divide_up(index->length, FM_SA_STEP), sizeof *trace.rows);
    rlcst_status status = windows && trace.anchors && trace.rows ? RLCST_OK : fail_memory(error);
    if (status == RLCST_OK) {
        merge_anchors(&trace, index, windows);
        status = job_run(work, work->threads, divide_up(trace.anchor_count, ANCHORS_PER_TASK), trace_anchors,
                         &trace, error);
    }
    if (status == RLCST_OK)
        status = job_status(work, put_traced(&trace, index->length, out), error);
    free(windows);
    free(trace.anchors);
    free(trace.rows);
    return status;
}

fm_samples fm_samples_take(span *in, uint64_t length, bool check) {
    fm_samples samples;
    samples.rows = elias_fano_take(in, check);
    samples.sa = packed_take(in);
    samples.isa = packed_take(in);
    if (samples.rows.count != divide_up(length, FM_SA_STEP) || samples.sa.count != samples.rows.count ||
        samples.isa.count != divide_up(length, FM_ISA_STEP))
        in->failed = true;
    for (uint64_t i = 0; check && !in->failed && i < samples.isa.count; i++)
        in->failed = packed_get(&samples.isa, i) >= length;
    return samples;
}
