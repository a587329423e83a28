/* From one position to the next, LCP falls by one at most. So its values at evenly spaced positions bound all
 * the others from below, and few letters are left to compare (Kärkkäinen, Manzini and Puglisi, 2009). */
#include "rlbwt/construct/sort/whole_text.h"

#include "rlbwt/run_store.h"

enum { LEAST_PLCP_SHIFT = 5, MOST_PLCP_SHIFT = 8, STRIPES_A_THREAD = 4, PREFETCH_ROWS = 24 };

static const char STAGE[] = "sorting the text";

typedef struct recording {
    whole_text *whole;
    job *work;
    uint64_t last_position; /* in the last row so far; at first the text's last, which takes row 0 */
} recording;

/* Comes before a bucket's SA values. */
typedef struct bucket_summary {
    uint64_t rows, first_position, last_position;
    uint64_t run_heads; /* below its first row */
} bucket_summary;

/* Leaves the position in the row above where LCP is to be. */
static ALWAYS_INLINE void note_neighbour(const whole_text *whole, uint64_t position, uint64_t above) {
    if ((position & low_mask(whole->plcp_shift)) == 0)
        offsets_set(&whole->plcp, position >> whole->plcp_shift, above);
}

static ALWAYS_INLINE bool starts_run(uint64_t symbol, uint64_t above) {
    return (symbol != above) | (symbol == 0);
}

static bool digest_bucket(void *context, const sorted_bucket *bucket, buffer *results) {
    const whole_text *whole = ((const recording *)context)->whole;
    const packed_text text = whole->text;
    const suffix *rows = bucket->suffixes;
    size_t size = whole->sa.item_size;
    uint8_t *out = buffer_extend(results, sizeof(bucket_summary) + bucket->count * size + sizeof(uint64_t));
    if (!out)
        return true;
    bucket_summary summary = {bucket->count, rows[0].position, rows[bucket->count - 1].position, 0};
    for (size_t i = 0; i < bucket->count; i++)
        number_put(out + sizeof summary, size, i, rows[i].position);
    for (uint64_t i = 1, above = packed_text_before(&text, rows[0].position); i < bucket->count; i++) {
        packed_text_prefetch(&text, rows[min_u64(i + PREFETCH_ROWS, bucket->count - 1)].position);
        uint64_t symbol = packed_text_before(&text, rows[i].position);
        summary.run_heads += starts_run(symbol, above);
        above = symbol;
        note_neighbour(whole, rows[i].position, rows[i - 1].position);
    }
    memcpy(out, &summary, sizeof summary);
    return true;
}

static bool record_bucket(void *context, span results) {
    recording *so_far = context;
    whole_text *whole = so_far->whole;
    const bucket_summary *summary = (const void *)results.bytes;
    uint64_t above = whole->sa.count ? packed_text_before(&whole->text, so_far->last_position) : 0;
    whole->run_count +=
        summary->run_heads + starts_run(packed_text_before(&whole->text, summary->first_position), above);
    note_neighbour(whole, summary->first_position, so_far->last_position);
    so_far->last_position = summary->last_position;
    return spill_append(&whole->sa, summary + 1, summary->rows);
}

static bool measure_plcp(void *context, size_t stripe, unsigned worker) {
    (void)worker;
    const recording *all = context;
    const whole_text *whole = all->whole;
    const packed_text *text = &whole->text;
    uint64_t step = (uint64_t)1 << whole->plcp_shift, count = divide_up(text->length, step), shared = 0;
    uint64_t stripes = (uint64_t)all->work->threads * STRIPES_A_THREAD, end = count * (stripe + 1) / stripes;
    for (uint64_t i = count * stripe / stripes; i < end; i++) {
        packed_text_prefetch(text, offsets_get(&whole->plcp, min_u64(i + PREFETCH_ROWS, end - 1)));
        shared +=
            packed_text_common(text, i * step + shared, offsets_get(&whole->plcp, i) + shared, UINT64_MAX);
        offsets_set(&whole->plcp, i, shared);
        shared -= min_u64(shared, step);
    }
    return true;
}

bool whole_text_sort(whole_text *whole, spool *segments, sort_tuning tuning, job *work) {
    uint64_t length = segments->length;
    whole->symbols = letter_symbols_of(segments->letter_counts);
    bool ok = job_progress(work, STAGE, 0, 0, NULL) == RLCST_OK &&
              packed_text_create(&whole->text, work, length, whole->symbols.count) &&
              spool_take(segments, &whole->symbols, &whole->text, length);
    spool_free(segments);
    if (!ok)
        return false;
    whole->sa = spill_make(work, number_size_for(length));
    whole->plcp_shift = LEAST_PLCP_SHIFT;
    while (whole->plcp_shift < MOST_PLCP_SHIFT &&
           (length >> whole->plcp_shift) * sizeof(uint64_t) > budget_room(work) / 4)
        whole->plcp_shift++;
    recording so_far = {whole, work, length - 1};
    return offsets_create(&whole->plcp, work, (length >> whole->plcp_shift) + 1, length) &&
           suffix_sort(
               &whole->text, tuning, work,
               (suffix_sink){digest_bucket, record_bucket, &so_far, STAGE, NULL, whole->sa.item_size}) &&
           job_each(work, work->threads, (size_t)work->threads * STRIPES_A_THREAD, measure_plcp, &so_far);
}

uint64_t whole_text_least_memory(uint64_t length, unsigned letters) {
    return packed_text_size(length, letters) + suffix_sort_least_memory(length) +
           (length >> MOST_PLCP_SHIFT) * sizeof(uint64_t);
}

/* ---- Scans ---- */

typedef struct row_scan {
    const whole_text *whole;
    job *work;
    unsigned wanted;
    row_chunk_fn take;
    void *context;
} row_scan;

/* Finishes the LCP values that are at least a key long. Each step is a scattered read that needs the one
 * before, so all of the rows take it together. */
static void extend_lcp(const whole_text *whole, row_columns *rows, uint64_t above) {
    const packed_text text = whole->text;
    uint16_t open[CHUNK_ROWS];
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        open[count] = (uint16_t)i;
        count += rows->lcp[i] == text.key_symbols;
    }
    for (size_t i = 0; i < count; i++) {
        uint64_t ahead = rows->sa[open[min_u64(i + PREFETCH_ROWS, count - 1)]], position = rows->sa[open[i]];
        __builtin_prefetch(offsets_at(&whole->plcp, ahead >> whole->plcp_shift));
        uint64_t sampled = offsets_get(&whole->plcp, position >> whole->plcp_shift);
        uint64_t past = position & low_mask(whole->plcp_shift);
        rows->lcp[open[i]] = max_u64(sampled, past + text.key_symbols) - past;
    }
    for (size_t i = 0; i < count; i++) {
        size_t row = open[i], ahead = open[min_u64(i + PREFETCH_ROWS, count - 1)];
        packed_text_prefetch(&text, rows->sa[ahead] + rows->lcp[ahead]);
        packed_text_prefetch(&text, (ahead ? rows->sa[ahead - 1] : above) + rows->lcp[ahead]);
        uint64_t known = rows->lcp[row];
        rows->lcp[row] += packed_text_common(&text, rows->sa[row] + known,
                                             (row ? rows->sa[row - 1] : above) + known, UINT64_MAX);
    }
}

static rlcst_status fill_chunk(void *context, ordered_task *task, rlcst_error *error) {
    const row_scan *scan = context;
    const whole_text *whole = scan->whole;
    const packed_text text = whole->text;
    row_columns *rows = row_columns_begin(task, text.length);
    if (!rows)
        return fail_memory(error);
    /* The stored values, from the row above on, pass through the room of LCP. */
    size_t size = whole->sa.item_size, skipped = rows->first > 0;
    if (!spill_read(&whole->sa, rows->first - skipped, rows->count + skipped, rows->lcp))
        return job_status(scan->work, false, error);
    uint64_t first_above = number_get(rows->lcp, size, 0);
    for (size_t i = 0; i < rows->count; i++)
        rows->sa[i] = number_get(rows->lcp, size, i + skipped);
    for (uint64_t i = 0, above = first_above; i < rows->count && scan->wanted != ROWS_SA;
         above = rows->sa[i++]) {
        uint64_t ahead = rows->sa[min_u64(i + PREFETCH_ROWS, rows->count - 1)];
        packed_text_prefetch(&text, ahead - (ahead > 0));
        rows->letters[i] = whole->symbols.letter_of[packed_text_before(&text, rows->sa[i])];
        if (scan->wanted & ROWS_LCP)
            rows->lcp[i] = packed_text_common(&text, rows->sa[i], above, text.key_symbols);
    }
    if (scan->wanted & ROWS_LCP)
        extend_lcp(whole, rows, first_above);
    return RLCST_OK;
}

static rlcst_status hand_on_chunk(void *context, span results, rlcst_error *error) {
    const row_scan *scan = context;
    row_chunk rows = row_chunk_of(results);
    return scan->take(scan->context, &rows, error);
}

rlcst_status whole_text_rows(const whole_text *whole, job *work, unsigned wanted, row_chunk_fn take,
                             void *context, rlcst_error *error) {
    row_scan scan = {whole, work, wanted, take, context};
    return scan_chunks(work, scan_threads(work),
                       (ordered_plan){.count = divide_up(whole->text.length, CHUNK_ROWS),
                                      .run = fill_chunk,
                                      .deliver = hand_on_chunk,
                                      .context = &scan},
                       error);
}

rlcst_status whole_text_letters(const whole_text *whole, letters_fn take, void *context, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (uint64_t position = 0; position < whole->text.length && status == RLCST_OK;) {
        uint8_t letters[LETTERS_AT_ONCE];
        size_t count = packed_text_letters(&whole->text, &whole->symbols, position, sizeof letters, letters);
        if (count)
            status = take(context, position, letters, count, error);
        position += max_u64(count, 1);
    }
    return status;
}

void whole_text_free(whole_text *whole) {
    packed_text_free(&whole->text);
    spill_free(&whole->sa);
    pages_free(&whole->plcp.memory);
}
