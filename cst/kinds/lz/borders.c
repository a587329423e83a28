#include "cst/kinds/lz/borders.h"

#include "support/base/memory.h"

enum { TASK_COPIES = 256 };

/* ---- Writing ---- */

typedef struct border {
    uint64_t phrase, next_row, reversed_row;
} border;

typedef struct placing {
    const lz_phrase *phrases;
    const rlcst_tree *tree;
    const bwt_view *bwt;
    job *work;
    border *borders;
    uint64_t count;
} placing;

/* A bidirectional search for the letters before a row, which LF spells. It needs no BWT of the reversed text.
 */
static uint64_t reversed_row_of(const bwt_view *bwt, uint64_t next_row, uint64_t length) {
    bwt_cursor at = bwt_cursor_at(bwt, next_row);
    bwt_range range = bwt_range_of(bwt, (rlcst_node){0, bwt->column.length});
    uint64_t row = 0;
    for (; length > 0; length--)
        bwt_step_mirrored(bwt, &range, (uint8_t)bwt_step_back(bwt, &at), &row);
    return row;
}

static rlcst_status place_borders(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const placing *all = context;
    uint64_t end = min_u64((task + 1) * TASK_COPIES, all->count);
    for (uint64_t i = task * TASK_COPIES; i < end; i++) {
        border *own = &all->borders[i];
        const lz_phrase *phrase = &all->phrases[own->phrase];
        own->next_row = rlcst_isa(all->tree, phrase->start + phrase->copied);
        own->reversed_row = reversed_row_of(all->bwt, own->next_row, phrase->copied);
    }
    return job_progress(all->work, "sorting the phrases", end, all->count, error);
}

/* `items` and `values` each have room for twice the borders. */
static void put_sorted(buffer *out, const placing *all, sort_item *items, uint64_t *values) {
    uint64_t count = all->count, last_row = all->bwt->column.length - 1;
    for (uint64_t i = 0; i < count; i++)
        items[i] = (sort_item){all->phrases[all->borders[i].phrase].copied, i};
    const sort_item *sorted = sort_items(items, items + count, count);
    for (uint64_t i = 0; i < count; i++)
        items[i] = (sort_item){all->borders[sorted[i].value].reversed_row, sorted[i].value};
    sorted = lz_sort_and_put_keys(out, items, count, last_row);
    for (uint64_t line = 0; line < count; line++) {
        const border *own = &all->borders[sorted[line].value];
        values[line] = own->phrase;
        items[line] = (sort_item){own->next_row, line};
    }
    packed_put(out, values, count);
    sorted = lz_sort_and_put_keys(out, items, count, last_row);
    for (uint64_t column = 0; column < count; column++)
        values[column] = sorted[column].value;
    grid_put(out, values, count);
}

rlcst_status lz_borders_put(buffer *out, const lz_phrase *phrases, uint64_t count, const rlcst_tree *tree,
                            const bwt_view *bwt, job *work, rlcst_error *error) {
    placing all = {phrases, tree, bwt, work, memory_array(count, sizeof *all.borders), 0};
    sort_item *items = memory_array(count, 2 * sizeof *items);
    uint64_t *values = memory_array(count, 2 * sizeof *values);
    rlcst_status status = all.borders && items && values ? RLCST_OK : fail_memory(error);
    for (uint64_t i = 0; status == RLCST_OK && i < count; i++)
        if (phrases[i].copied)
            all.borders[all.count++].phrase = i;
    if (status == RLCST_OK)
        status = job_run(work, work->threads, divide_up(all.count, TASK_COPIES), place_borders, &all, error);
    if (status == RLCST_OK)
        put_sorted(out, &all, items, values);
    free(all.borders);
    free(items);
    free(values);
    return status;
}

/* ---- Reading ---- */

void lz_borders_take(lz_borders *borders, span *in, const lz_phrases *phrases, bool check) {
    uint64_t count = phrases->source_starts.count;
    borders->reversed_rows = elias_fano_take(in, check);
    borders->line_phrases = packed_take(in);
    borders->next_rows = elias_fano_take(in, check);
    borders->points = grid_take(in, count);
    if (borders->reversed_rows.count != count || borders->line_phrases.count != count ||
        borders->next_rows.count != count)
        in->failed = true;
    for (uint64_t line = 0; check && !in->failed && line < count; line++)
        in->failed = packed_get(&borders->line_phrases, line) >= phrases->count;
}

grid_range lz_columns_before(const lz_borders *borders, rlcst_node rows) {
    return (grid_range){elias_fano_rank(&borders->next_rows, rows.lo),
                        elias_fano_rank(&borders->next_rows, rows.hi)};
}

/* A copy whose first row is among the string's ends with the string, unless it is shorter. It is then a
 * suffix of the string, and the two have the same first row. */
grid_range lz_lines_ending_with(const lz_borders *borders, const lz_phrases *phrases,
                                rlcst_node reversed_rows, uint64_t length) {
    uint64_t lo;
    bool tied = elias_fano_find(&borders->reversed_rows, reversed_rows.lo, &lo);
    for (uint64_t end = tied ? elias_fano_rank(&borders->reversed_rows, reversed_rows.lo + 1) : lo;
         lo < end;) {
        uint64_t middle = lo + (end - lo) / 2;
        if (lz_phrase_of_line(borders, phrases, middle).copied < length)
            lo = middle + 1;
        else
            end = middle;
    }
    return (grid_range){lo, elias_fano_rank(&borders->reversed_rows, reversed_rows.hi)};
}
