/* From one position to the next, LCP falls by one at most. So its values at evenly spaced positions bound all
 * the others from below, and few letters are left to compare (Kärkkäinen, Manzini and Puglisi, 2009). */
#include "rlbwt/construct/sort/whole_text.h"

#include "rlbwt/construct/sort/suffix_sort.h"

enum { PLCP_STEP = 32, PREFETCH_ROWS = 16 };

static void sample_plcp(whole_text *whole) {
    uint64_t length = whole->text.symbols.size, shared = 0;
    for (uint64_t row = 0; row < length; row++)
        if (offsets_get(whole->sa, row) % PLCP_STEP == 0)
            offsets_set(whole->plcp, offsets_get(whole->sa, row) / PLCP_STEP,
                        offsets_get(whole->sa, row ? row - 1 : 0));
    for (uint64_t i = 0; i * PLCP_STEP < length; i++) {
        shared += common_letters(whole->marked, i * PLCP_STEP + shared, offsets_get(whole->plcp, i) + shared);
        offsets_set(whole->plcp, i, shared);
        shared -= min_u64(shared, PLCP_STEP);
    }
}

rlcst_status whole_text_sort(whole_text *whole, bool wide, job *work, rlcst_error *error) {
    rlcst_status status = job_progress(work, "sorting the text", 0, 0, error);
    if (status != RLCST_OK)
        return status;
    whole->sa = suffix_sort(&whole->text, (sort_options){.ordered_terminators = true, .wide = wide});
    whole->marked = plain_text_mark(&whole->text);
    whole->plcp = offsets_create(divide_up(whole->text.symbols.size, PLCP_STEP), whole->sa.wide);
    if (!whole->sa.items || !whole->marked.ends || !whole->plcp.items)
        return fail_memory(error);
    sample_plcp(whole);
    return RLCST_OK;
}

typedef struct row_scan {
    const whole_text *whole;
    unsigned wanted;
    row_chunk_fn take;
    void *context;
} row_scan;

static rlcst_status fill_chunk(void *context, ordered_task *task, rlcst_error *error) {
    const row_scan *scan = context;
    const whole_text *whole = scan->whole;
    row_columns *rows = row_columns_begin(task, whole->text.symbols.size);
    if (!rows)
        return fail_memory(error);
    for (size_t i = 0; i < rows->count; i++)
        rows->sa[i] = offsets_get(whole->sa, rows->first + i);
    uint64_t above = offsets_get(whole->sa, rows->first ? rows->first - 1 : 0);
    for (size_t i = 0; i < rows->count && scan->wanted != ROWS_SA; above = rows->sa[i++]) {
        uint64_t position = rows->sa[i], ahead = rows->sa[min_u64(i + PREFETCH_ROWS, rows->count - 1)];
        __builtin_prefetch(whole->marked.symbols + ahead);
        rows->letters[i] = (int16_t)letter_before(whole->marked, position);
        if (scan->wanted & ROWS_LCP) {
            __builtin_prefetch(offsets_from(whole->plcp, ahead / PLCP_STEP).items);
            uint64_t known = offsets_get(whole->plcp, position / PLCP_STEP);
            known -= min_u64(known, position % PLCP_STEP);
            rows->lcp[i] = known + common_letters(whole->marked, position + known, above + known);
        }
    }
    return RLCST_OK;
}

static rlcst_status hand_on_chunk(void *context, span results, rlcst_error *error) {
    const row_scan *scan = context;
    row_chunk rows = row_chunk_of(results);
    return scan->take(scan->context, &rows, error);
}

rlcst_status whole_text_rows(const whole_text *whole, job *work, unsigned wanted, row_chunk_fn take,
                             void *context, rlcst_error *error) {
    row_scan scan = {whole, wanted, take, context};
    ordered_plan plan = {.count = divide_up(whole->text.symbols.size, CHUNK_ROWS),
                         .run = fill_chunk,
                         .deliver = hand_on_chunk,
                         .context = &scan};
    return ordered_run(work, &plan, error);
}

void whole_text_free(whole_text *whole) {
    plain_text_free(&whole->text);
    free(whole->marked.ends);
    free(whole->sa.items);
    free(whole->plcp.items);
    *whole = (whole_text){0};
}
