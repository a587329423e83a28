/* Only the LCP values at the heads of runs are found by comparing letters. They are the irreducible ones,
 * which sum to O(n log n), and every other follows from them (Kärkkäinen, Manzini and Puglisi, 2009). */
#include "rlbwt/construct/sort/sorted_runs.h"

#include "rlbwt/construct/sort/suffix_sort.h"

enum { CHUNK_ROWS = 1 << 17, PREFETCH_ROWS = 32, PREFETCH_RUNS = 16 };

static const char STAGE[] = "sorting the text";

typedef struct sorted_text {
    job *work;
    marked_text marked;
    uint64_t length;
    bit_vector *heads; /* the first rows of runs */
    offsets sa;
    run *runs;
    uint32_t *plcp, *lcp; /* plcp holds each value plus one, and 0 where it is not known yet */
} sorted_text;

static uint64_t chunk_end(const sorted_text *text, size_t chunk) {
    return min_u64((chunk + 1) * CHUNK_ROWS, text->length);
}

static rlcst_status mark_heads(void *context, size_t chunk, unsigned worker, rlcst_error *error) {
    (void)worker;
    const sorted_text text = *(const sorted_text *)context;
    uint64_t row = chunk * CHUNK_ROWS, end = chunk_end(&text, chunk);
    int previous = row ? letter_before(text.marked, offsets_get(text.sa, row - 1)) : RLCST_TERMINATOR;
    while (row < end) {
        uint64_t bits = 0;
        for (uint64_t stop = min_u64(row + 64, end); row < stop; row++) {
            __builtin_prefetch(text.marked.symbols +
                               offsets_get(text.sa, min_u64(row + PREFETCH_ROWS, end - 1)));
            int letter = letter_before(text.marked, offsets_get(text.sa, row));
            bits |= (uint64_t)((letter != previous) | (letter == RLCST_TERMINATOR)) << (row % 64);
            previous = letter;
        }
        text.heads[(row - 1) / 64].bits = bits;
    }
    return job_progress(text.work, STAGE, 0, 0, error);
}

/* The head of the next run after `row`, or the text's length. */
static uint64_t next_head(const sorted_text *text, uint64_t row) {
    uint64_t word = row / 64, bits = text->heads[word].bits & (~(uint64_t)1 << (row % 64));
    while (!bits && word < text->length / 64)
        bits = text->heads[++word].bits;
    return bits ? word * 64 + lowest_bit(bits) : text->length;
}

/* Fills the runs that start in a chunk. The first pass leaves the position of the row above in `lcp`, so that
 * the second knows its scattered reads in advance. */
static rlcst_status fill_runs(void *context, size_t chunk, unsigned worker, rlcst_error *error) {
    (void)worker;
    const sorted_text text = *(const sorted_text *)context;
    uint64_t row = chunk * CHUNK_ROWS, end = chunk_end(&text, chunk);
    run *first = text.runs + bit_vector_rank(text.heads, row),
        *last = text.runs + bit_vector_rank(text.heads, end);
    if (first < last && !bit_vector_get(text.heads, row))
        row = next_head(&text, row);
    for (run *item = first; item < last; item++) {
        uint64_t next = next_head(&text, row);
        *item = (run){(next - row) & RUN_LENGTH_MASK, 0, offsets_get(text.sa, row),
                      offsets_get(text.sa, next - 1), offsets_get(text.sa, row ? row - 1 : 0)};
        row = next;
    }
    for (run *item = first; item < last; item++) {
        if (last - item > PREFETCH_RUNS) {
            __builtin_prefetch(text.marked.symbols + item[PREFETCH_RUNS].first_sa);
            __builtin_prefetch(text.marked.symbols + item[PREFETCH_RUNS].lcp);
            if (text.plcp)
                __builtin_prefetch(text.plcp + item[PREFETCH_RUNS].first_sa, 1);
        }
        item->letter = (int16_t)letter_before(text.marked, item->first_sa);
        item->lcp = common_letters(text.marked, item->first_sa, item->lcp);
        if (text.plcp)
            text.plcp[item->first_sa] = (uint32_t)item->lcp + 1;
    }
    return job_progress(text.work, "finding the runs", end, text.length, error);
}

static rlcst_status gather_lcp(void *context, size_t chunk, unsigned worker, rlcst_error *error) {
    (void)worker;
    const sorted_text *text = context;
    const uint32_t *sa = text->sa.items;
    uint64_t end = chunk_end(text, chunk);
    for (uint64_t row = chunk * CHUNK_ROWS; row < end; row++) {
        __builtin_prefetch(text->plcp + sa[min_u64(row + PREFETCH_ROWS, end - 1)]);
        text->lcp[row] = text->plcp[sa[row]] - 1;
    }
    return job_progress(text->work, "finding the LCP array", end, text->length, error);
}

static rlcst_status for_each_chunk(sorted_text *text, job_task task, rlcst_error *error) {
    return job_run(text->work, text->work->threads, divide_up(text->length, CHUNK_ROWS), task, text, error);
}

static rlcst_status complete_lcp(sorted_text *text, rlcst_error *error) {
    uint32_t value = 0;
    for (uint64_t position = 0; position < text->length; position++) {
        uint32_t known = text->plcp[position];
        value = known + ((value - 1) & -(uint32_t)(known == 0));
        text->plcp[position] = value;
    }
    text->lcp = memory_array(text->length, sizeof *text->lcp);
    return text->lcp ? for_each_chunk(text, gather_lcp, error) : fail_memory(error);
}

static rlcst_status sort_text(sorted_text *text, const plain_text *plain, bool wide, rlcst_error *error) {
    uint64_t least = sorted_runs_memory(text->length, plain->segments, plain->segments, false);
    rlcst_status status = job_require_memory(text->work, least, STAGE, error);
    if (status == RLCST_OK)
        status = job_progress(text->work, STAGE, 0, 0, error);
    if (status != RLCST_OK)
        return status;
    text->sa = suffix_sort(plain, (sort_options){.ordered_terminators = true, .wide = wide});
    text->marked = plain_text_mark(plain);
    text->heads = bit_vector_create(text->length);
    return text->sa.items && text->marked.ends && text->heads ? for_each_chunk(text, mark_heads, error)
                                                              : fail_memory(error);
}

static rlcst_status find_runs(sorted_text *text, const run_list *runs, bool with_arrays, rlcst_error *error) {
    uint64_t needed = sorted_runs_memory(text->length, runs->segments, runs->count, with_arrays);
    rlcst_status status = job_require_memory(text->work, needed, STAGE, error);
    if (status != RLCST_OK)
        return status;
    text->runs = memory_array(runs->count, sizeof *text->runs);
    text->plcp = with_arrays ? memory_zeroed(text->length, sizeof *text->plcp) : NULL;
    return text->runs && (text->plcp || !with_arrays) ? for_each_chunk(text, fill_runs, error)
                                                      : fail_memory(error);
}

rlcst_status sorted_runs(plain_text *plain, bool wide, job *work, run_list *runs, plain_arrays *arrays,
                         rlcst_error *error) {
    sorted_text text = {.work = work, .length = plain->symbols.size};
    *runs = (run_list){.length = text.length, .segments = plain->segments};
    rlcst_status status = sort_text(&text, plain, wide, error);
    if (status == RLCST_OK)
        runs->count = bit_vector_finish(text.heads, text.length);
    bool with_arrays = arrays && !text.sa.wide &&
                       job_fits(work, sorted_runs_memory(text.length, runs->segments, runs->count, true));
    if (status == RLCST_OK)
        status = find_runs(&text, runs, with_arrays, error);
    plain_text_free(plain);
    free(text.marked.ends);
    free(text.heads);
    if (status == RLCST_OK && with_arrays)
        status = complete_lcp(&text, error);
    free(text.plcp);
    if (status == RLCST_OK && with_arrays) {
        *arrays = (plain_arrays){text.sa.items, text.lcp};
    } else {
        free(text.sa.items);
        free(text.lcp);
    }
    if (status == RLCST_OK)
        runs->items = text.runs;
    else
        free(text.runs);
    return status;
}

uint64_t sorted_runs_memory(uint64_t length, uint64_t segments, uint64_t runs, bool with_arrays) {
    uint64_t text = length + segments * sizeof(uint64_t);
    uint64_t sorting = suffix_sort_memory(length, segments, (sort_options){.ordered_terminators = true});
    uint64_t reading_off = sorting - length + bit_vector_size(length) + runs * sizeof(run);
    return max_u64(text + sorting, reading_off + (with_arrays ? 2 * sizeof(uint32_t) * length : text));
}
