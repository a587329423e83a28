/* From one text position to the next, LCP falls by one, except at the head of a run. So the rows get their
 * LCP in text order, and are then sorted into their own. */
#include "rlbwt/construct/disk/rows.h"

#include "rlbwt/construct/disk/pieces.h"

typedef struct run_head {
    uint64_t sa, lcp;
} run_head;

typedef struct text_row {
    uint64_t name, parse_row, before, sa, lcp;
} text_row;

static bool list_heads(const run_store *runs, tuples *heads) {
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    tuple_writer out = tuples_write(heads);
    for (run next; run_store_next(runs, &in, &next);)
        TUPLE_PUSH(&out, run_head, next.first_sa, next.lcp);
    tuple_writer_close(&out);
    return spill_reader_close(&in) && TUPLES_SORT(heads, run_head, sa, sa);
}

static bool list_rows(const tuples *pieces, const tuples *heads, tuples *rows) {
    tuple_reader in = tuples_take(pieces), in_heads = tuples_take(heads);
    tuple_writer out = tuples_write(rows);
    run_head head = {0}, later;
    for (row_piece next; TUPLE_NEXT(&in, &next) && tuples_ok(rows);) {
        if (TUPLE_PEEK(&in_heads, &later) && later.sa == next.first_sa)
            TUPLE_NEXT(&in_heads, &head);
        TUPLE_PUSH(&out, text_row, next.name, next.first_row, next.before, next.first_sa,
                   head.lcp - min_u64(next.first_sa - head.sa, head.lcp));
    }
    tuple_reader_close(&in);
    tuple_reader_close(&in_heads);
    tuple_writer_close(&out);
    return TUPLES_SORT(rows, text_row, name, parse_row);
}

static rlcst_status hand_on(const disk_text *text, const tuples *rows, row_chunk_fn take, void *context,
                            rlcst_error *error) {
    row_columns *chunk = budget_array(text->work, 1, sizeof *chunk);
    tuple_reader in = tuples_take(rows);
    rlcst_status status = job_status(text->work, chunk != NULL, error);
    for (; chunk && status == RLCST_OK && chunk->first < text->shape.length; chunk->first += CHUNK_ROWS) {
        text_row next;
        for (chunk->count = 0; chunk->count < CHUNK_ROWS && TUPLE_NEXT(&in, &next); chunk->count++) {
            chunk->letters[chunk->count] = text->symbols.letter_of[next.before];
            chunk->sa[chunk->count] = next.sa;
            chunk->lcp[chunk->count] = next.lcp;
        }
        row_chunk full = {chunk->first, chunk->count, chunk->letters, chunk->sa, chunk->lcp};
        status = tuples_ok(rows) ? take(context, &full, error) : job_status(text->work, false, error);
    }
    tuple_reader_close(&in);
    budget_free(text->work, chunk);
    return status;
}

rlcst_status disk_rows(const disk_parse *parse, const run_store *runs, row_chunk_fn take, void *context,
                       rlcst_error *error) {
    const disk_text *text = &parse->text;
    job *work = text->work;
    uint64_t length = text->shape.length;
    tuples pieces = {0}, heads = TUPLES_MAKE(work, run_head, length, length);
    tuples rows = TUPLES_MAKE(work, text_row, TUPLES_LARGEST(&parse->suffixes, model_suffix, name),
                              parse->occurrences.items.count, text->symbols.count, length, length);
    bool ok = disk_text_step(text, 0, 20) && disk_pieces_list(parse, true, &pieces) &&
              disk_text_step(text, 20, 60) && TUPLES_SORT(&pieces, row_piece, first_sa, first_sa) &&
              disk_text_step(text, 60, 100) && list_heads(runs, &heads) && list_rows(&pieces, &heads, &rows);
    spill_free(&pieces.items);
    spill_free(&heads.items);
    rlcst_status status = ok ? hand_on(text, &rows, take, context, error) : job_status(work, false, error);
    spill_free(&rows.items);
    return status;
}
