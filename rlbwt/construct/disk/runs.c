/* Sorted pieces join into runs. LCP at the head of a run is found by comparing the text, and those values sum
 * to O(n log n). */
#include "rlbwt/construct/disk/runs.h"

#include "rlbwt/construct/disk/pieces.h"

/* The suffixes on both sides of a run's head. Sorted, they need one tile of the text at a time, and go
 * through the rest of it in order. */
typedef struct border {
    uint64_t tile, above, below, number;
} border;

typedef struct border_lcp {
    uint64_t number, lcp;
} border_lcp;

typedef struct measuring {
    const disk_text *text;
    tuples borders, measured;
} measuring;

/* The last row with a name may be in any of its pieces. */
static bool join_pieces(const disk_text *text, const tuples *pieces, run_store *runs) {
    tuple_reader in = tuples_take(pieces);
    run_writer out = run_writer_open(runs);
    for (row_piece next, last = {.name = UINT64_MAX}; TUPLE_NEXT(&in, &next);) {
        if (next.name != last.name || next.last_row > last.last_row)
            last = next;
        run_writer_add(&out, (run){next.count & RUN_LENGTH_MASK, text->symbols.letter_of[next.before],
                                   next.first_sa, last.last_sa, 0});
    }
    tuple_reader_close(&in);
    return run_writer_close(&out) && tuples_ok(pieces);
}

/* Above the first row stands its own terminator, which matches nothing. */
static bool list_borders(const run_store *runs, uint64_t tile, tuples *borders) {
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    tuple_writer out = tuples_write(borders);
    run next;
    for (uint64_t number = 0, above = runs->length - 1; run_store_next(runs, &in, &next);
         above = next.last_sa)
        TUPLE_PUSH(&out, border, next.first_sa / tile, above, next.first_sa, number++);
    tuple_writer_close(&out);
    return spill_reader_close(&in) && TUPLES_SORT(borders, border, tile, above);
}

static bool measure_borders(void *context, batch *part) {
    measuring *all = context;
    const uint8_t *borders = batch_take(part, &all->borders.items);
    uint8_t *items = batch_array(part, part->count, all->measured.items.item_size), *next = items;
    if (part->failed)
        return false;
    text_view above, below;
    text_view_open(&above, all->text);
    text_view_open(&below, all->text);
    for (size_t i = 0; i < part->count; i++) {
        border one;
        TUPLE_GET(&all->borders, borders, i, &one);
        next = TUPLE_PUT(&all->measured, next, border_lcp, one.number,
                         text_views_common(&above, one.above, &below, one.below, UINT64_MAX));
    }
    return batch_append(part, &all->measured.items, items, next);
}

static bool add_lcp(const run_store *runs, const tuples *measured, run_writer *out) {
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, true);
    tuple_reader values = tuples_take(measured);
    run next;
    for (border_lcp head; TUPLE_NEXT(&values, &head) && run_store_next(runs, &in, &next);) {
        next.lcp = head.lcp;
        run_writer_add(out, next);
    }
    tuple_reader_close(&values);
    return spill_reader_close(&in) && tuples_ok(measured);
}

bool disk_runs(const disk_parse *parse, run_writer *runs) {
    const disk_text *text = &parse->text;
    job *work = text->work;
    uint64_t length = text->shape.length, tile = job_budget(work) / text->shape.width;
    run_store bare = run_store_make(work, length, runs->runs->segments);
    tuples pieces = {0};
    bool ok = disk_text_step(text, 75, 90) && disk_pieces_list(parse, false, &pieces) &&
              TUPLES_SORT(&pieces, row_piece, name, first_row) && join_pieces(text, &pieces, &bare);
    spill_free(&pieces.items);
    uint64_t count = bare.items.count;
    measuring all = {text, TUPLES_MAKE(work, border, length / tile, length, length, count),
                     TUPLES_MAKE(work, border_lcp, count, length)};
    ok = ok && disk_text_step(text, 90, 100) && list_borders(&bare, tile, &all.borders) &&
         tuples_scan(work, count, measure_borders, &all) &&
         TUPLES_SORT(&all.measured, border_lcp, number, number) && add_lcp(&bare, &all.measured, runs) &&
         job_reach(work, 1);
    spill_free(&bare.items);
    spill_free(&all.borders.items);
    spill_free(&all.measured.items);
    return ok;
}
