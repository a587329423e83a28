/* The kind `fm`, whose size follows n and not r. cst/kinds/fm/fm.h describes its structure. */
#include "cst/kinds/fm/fm.h"

#include "support/base/memory.h"

enum { LOCATE_BATCH = 128, EXTRACT_WALKERS = 16 };

typedef struct fm_index {
    fm_bwt bwt;
    fm_samples samples;
    span sample_bytes;
} fm_index;

/* ---- The BWT's section ---- */

static void put_terminators(buffer *out, const run_list *runs) {
    elias_fano_writer rows = elias_fano_begin(out, runs->segments, runs->length - 1);
    for (uint64_t i = 0, row = 0, found = 0; i < runs->count; row += runs->items[i++].length)
        if (runs->items[i].letter == RLCST_TERMINATOR)
            elias_fano_set(&rows, found++, row);
    elias_fano_end(&rows);
    unsigned width = packed_width(runs->length - 1);
    uint8_t *starts = packed_put_zeros(out, runs->segments, width);
    for (uint64_t i = 0, found = 0; starts && i < runs->count; i++)
        if (runs->items[i].letter == RLCST_TERMINATOR)
            bits_set(starts, found++ * width, width, runs->items[i].first_sa);
}

static void put_bwt(buffer *out, const run_list *runs) {
    uint64_t counts[256] = {0};
    for (uint64_t i = 0; i < runs->count; i++)
        if (runs->items[i].letter != RLCST_TERMINATOR)
            counts[runs->items[i].letter] += runs->items[i].length;
    uint8_t stand_in = 0;
    for (unsigned letter = 0; letter < 256; letter++)
        if (counts[letter] && (!counts[stand_in] || counts[letter] < counts[stand_in]))
            stand_in = (uint8_t)letter;
    counts[stand_in] += runs->segments;

    buffer_put_u64(out, stand_in);
    put_terminators(out, runs);
    wavelet_writer writer = {0};
    wavelet_begin(&writer, out, counts);
    for (const run *item = runs->items; item < runs->items + runs->count; item++)
        wavelet_add(&writer, item->letter == RLCST_TERMINATOR ? stand_in : (uint8_t)item->letter,
                    item->length);
    wavelet_end(&writer);
}

/* If each terminator has a row of its own that holds the stand-in, LF is one-to-one and stays in range. */
static bool terminators_hold(const fm_bwt *bwt) {
    elias_fano_cursor cursor = elias_fano_from(&bwt->terminator_rows, 0);
    for (uint64_t previous = UINT64_MAX; cursor.index < bwt->terminator_rows.count;) {
        uint64_t row = elias_fano_next(&cursor);
        if (row == previous)
            return false;
        previous = row;
        if (wavelet_access(&bwt->letters, &row) != bwt->stand_in)
            return false;
    }
    return true;
}

static rlcst_status open_bwt(fm_bwt *bwt, const rlcst_index *index, span in, bool check, rlcst_error *error) {
    uint64_t stand_in = span_u64(&in);
    bwt->stand_in = (uint8_t)stand_in;
    bwt->terminator_rows = elias_fano_take(&in, check);
    bwt->starts = packed_take(&in);
    wavelet_take(&bwt->letters, &in, index->length, check);
    if (in.failed || stand_in > UINT8_MAX)
        return fail_damaged(error, "fm.bwt", "it is cut short, or its counts are wrong");
    if (bwt->terminator_rows.count != index->segment_count || bwt->starts.count != index->segment_count ||
        bwt->terminator_rows.largest != index->length - 1 || (check && !terminators_hold(bwt)))
        return fail_damaged(error, "fm.bwt", "its terminators do not fit the text");
    for (uint64_t letter = 0, row = index->segment_count; letter < 256; letter++) {
        bwt->first_row[letter] = row;
        row += bwt->letters.counts[letter] - (letter == stand_in ? index->segment_count : 0);
    }
    return RLCST_OK;
}

/* ---- The kind ---- */

/* The sections and the samples' scratch space take a byte a symbol for DNA, and two at most. */
static uint64_t fm_least_memory(const index_source *source) {
    return source->runs.count * sizeof(run) +
           source->runs.length * (source->options->alphabet == RLCST_ALPHABET_DNA ? 1 : 2);
}

static rlcst_status fm_build(rlcst_index *index, index_source *source, rlcst_error *error) {
    rlcst_status status = job_require_memory(source->work, fm_least_memory(source), "the fm index", error);
    if (status != RLCST_OK)
        return status;
    buffer letters = {0}, samples = {0};
    fm_bwt bwt = {0};
    put_bwt(&letters, &source->runs);
    status = letters.failed ? fail_memory(error) : open_bwt(&bwt, index, span_of(&letters), false, error);
    if (status == RLCST_OK)
        status = fm_samples_put(index, &bwt, &source->runs, NULL, source->work, &samples, error);
    if (status == RLCST_OK)
        status = container_add(&index->file, "fm.bwt", &letters, error);
    if (status == RLCST_OK)
        status = container_add(&index->file, "fm.samples", &samples, error);
    buffer_free(&letters);
    buffer_free(&samples);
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
    return open_bwt(&fm->bwt, index, container_section(&index->file, "fm.bwt"), check, error);
}

static uint64_t count_runs(const fm_bwt *bwt, uint64_t length) {
    uint64_t runs = 0;
    int previous = RLCST_TERMINATOR;
    elias_fano_cursor terminators = elias_fano_from(&bwt->terminator_rows, 0);
    for (uint64_t row = 0, next = elias_fano_next(&terminators); row < length; row++) {
        uint64_t offset = row;
        int letter = row == next ? RLCST_TERMINATOR : wavelet_access(&bwt->letters, &offset);
        if (row == next && terminators.index < bwt->terminator_rows.count)
            next = elias_fano_next(&terminators);
        runs += letter != previous || letter == RLCST_TERMINATOR;
        previous = letter;
    }
    return runs;
}

static rlcst_status fm_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    const fm_index *fm = index->state;
    if (count_runs(&fm->bwt, index->length) != index->run_count)
        return fail_damaged(error, "fm.bwt", "its runs are not as many as the summary says");
    buffer implied = {0};
    rlcst_status status = fm_samples_put(index, &fm->bwt, NULL, &fm->samples, work, &implied, error);
    if (status == RLCST_OK && (implied.size != fm->sample_bytes.size ||
                               memcmp(implied.bytes, fm->sample_bytes.bytes, implied.size) != 0))
        status = fail_damaged(error, "fm.samples", "the samples are not those of the BWT");
    buffer_free(&implied);
    return status;
}

static inline rlcst_node extend_rows(const fm_bwt *bwt, rlcst_node rows, uint8_t letter) {
    if (!bwt->letters.counts[letter])
        return (rlcst_node){0, 0};
    uint64_t lo = rows.lo, hi = rows.hi;
    wavelet_rank_pair(&bwt->letters, letter, &lo, &hi);
    if (letter == bwt->stand_in) {
        lo -= elias_fano_rank(&bwt->terminator_rows, rows.lo);
        hi -= elias_fano_rank(&bwt->terminator_rows, rows.hi);
    }
    return lo < hi ? (rlcst_node){bwt->first_row[letter] + lo, bwt->first_row[letter] + hi}
                   : (rlcst_node){0, 0};
}

static rlcst_node fm_extend(const rlcst_index *index, rlcst_node rows, uint8_t letter) {
    return extend_rows(&((const fm_index *)index->state)->bwt, rows, letter);
}

static rlcst_node fm_find(const rlcst_index *index, const uint8_t *pattern, size_t length) {
    const fm_index *fm = index->state;
    rlcst_node rows = {0, index->length};
    while (length > 0 && rows.lo < rows.hi)
        rows = extend_rows(&fm->bwt, rows, pattern[--length]);
    return rows;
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
            else if (fm_step(&fm->bwt, value) == RLCST_TERMINATOR)
                *value = packed_get(&fm->bwt.starts, *value) + steps;
            else
                continue;
            if (*value >= length)
                return false;
            pending[i] = pending[--count];
        }
    }
    return count == 0;
}

static rlcst_status fm_locate(const rlcst_index *index, const uint8_t *pattern, size_t length,
                              rlcst_positions_fn found, void *context, rlcst_error *error) {
    uint64_t values[LOCATE_BATCH];
    for (rlcst_node rows = fm_find(index, pattern, length); rows.lo < rows.hi;) {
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
static bool fm_extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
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
                int letter = fm_step(&fm->bwt, &rows[i]);
                if (--at[i] < end)
                    letters[at[i] - position] = (uint8_t)letter;
            }
        }
    }
    return true;
}

const index_kind kind_fm = {.name = "fm",
                            .build = fm_build,
                            .least_memory = fm_least_memory,
                            .attach = fm_attach,
                            .verify = fm_verify,
                            .extend = fm_extend,
                            .find = fm_find,
                            .locate = fm_locate,
                            .extract = fm_extract};
