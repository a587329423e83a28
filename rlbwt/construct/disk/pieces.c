/* A name is mixed if its suffixes have several symbols before them. Only there does the order among its rows
 * matter, and a model needs a piece for each of its phrase runs. Elsewhere one piece takes all of them. */
#include "rlbwt/construct/disk/pieces.h"

/* Occurrences of one model, which have consecutive rows unless they are a sum of several phrase runs. */
typedef struct model_run {
    uint64_t model, first_row, last_row, count, first_start, last_start;
} model_run;

typedef struct numbered_suffix {
    uint64_t name, before, number;
} numbered_suffix;

typedef struct suffix_number {
    uint64_t number;
} suffix_number;

static bool list_phrase_runs(const disk_parse *parse, bool single_rows, tuples *runs) {
    tuple_reader in = tuples_read(&parse->occurrences);
    tuple_writer out = tuples_write(runs);
    for (occurrence first, next; TUPLE_NEXT(&in, &first);) {
        occurrence last = first;
        while (!single_rows && TUPLE_PEEK(&in, &next) && next.model == first.model)
            TUPLE_NEXT(&in, &last);
        TUPLE_PUSH(&out, model_run, first.model, first.row, last.row, last.row - first.row + 1, first.start,
                   last.start);
    }
    tuple_reader_close(&in);
    tuple_writer_close(&out);
    return TUPLES_SORT(runs, model_run, model, model);
}

static bool sort_by_name(const tuples *suffixes, tuples *numbered) {
    tuple_reader in = tuples_read(suffixes);
    tuple_writer out = tuples_write(numbered);
    model_suffix next;
    for (uint64_t number = 0; TUPLE_NEXT(&in, &next); number++)
        TUPLE_PUSH(&out, numbered_suffix, next.name, next.before, number);
    tuple_reader_close(&in);
    tuple_writer_close(&out);
    return TUPLES_SORT(numbered, numbered_suffix, name, name);
}

/* One reader looks through the suffixes of a name, and the other follows it. */
static bool list_mixed(const tuples *numbered, tuples *mixed) {
    tuple_reader ahead = tuples_read(numbered), behind = tuples_take(numbered);
    tuple_writer out = tuples_write(mixed);
    for (numbered_suffix first, next; TUPLE_NEXT(&ahead, &first);) {
        bool is_mixed = false;
        uint64_t count = 1;
        for (; TUPLE_PEEK(&ahead, &next) && next.name == first.name; count++)
            is_mixed |= TUPLE_NEXT(&ahead, &next) && next.before != first.before;
        for (; count > 0 && TUPLE_NEXT(&behind, &next); count--)
            if (is_mixed)
                TUPLE_PUSH(&out, suffix_number, next.number);
    }
    tuple_reader_close(&ahead);
    tuple_reader_close(&behind);
    tuple_writer_close(&out);
    return TUPLES_SORT(mixed, suffix_number, number, number);
}

/* All the occurrences of a model, which are the phrase runs [first, end). */
typedef struct model_sum {
    model_run all;
    uint64_t first, end;
} model_sum;

static void sum_next_model(tuple_reader *runs, model_sum *sum) {
    model_run *all = &sum->all, next;
    sum->first = sum->end;
    sum->end += TUPLE_NEXT(runs, all);
    while (TUPLE_PEEK(runs, &next) && next.model == all->model) {
        sum->end += TUPLE_NEXT(runs, &next);
        all->last_row = next.last_row;
        all->count += next.count;
        all->last_start = next.last_start;
    }
}

static void push_piece(tuple_writer *out, model_suffix suffix, uint64_t offset, model_run of) {
    TUPLE_PUSH(out, row_piece, suffix.name, of.first_row, of.last_row, of.count, suffix.before,
               of.first_start + offset, of.last_start + offset);
}

static void join(const tuples *suffixes, const tuples *runs, const tuples *mixed, bool single_rows,
                 tuples *pieces) {
    tuple_reader in = tuples_read(suffixes), all_runs = tuples_read(runs), splits = tuples_take(mixed);
    tuple_writer out = tuples_write(pieces);
    model_sum sum = {0};
    model_suffix suffix;
    suffix_number split;
    for (uint64_t number = 0, offset = 0; TUPLE_NEXT(&in, &suffix) && tuples_ok(pieces); number++, offset++) {
        if (suffix.is_first) {
            sum_next_model(&all_runs, &sum);
            offset = 0;
        }
        bool is_mixed = TUPLE_PEEK(&splits, &split) && split.number == number && TUPLE_NEXT(&splits, &split);
        if (sum.end - sum.first == 1 || !(is_mixed || single_rows)) {
            push_piece(&out, suffix, offset, sum.all);
            continue;
        }
        tuple_reader own = tuples_read_range(runs, sum.first, sum.end);
        for (model_run next; TUPLE_NEXT(&own, &next);)
            push_piece(&out, suffix, offset, next);
        tuple_reader_close(&own);
    }
    tuple_reader_close(&in);
    tuple_reader_close(&all_runs);
    tuple_reader_close(&splits);
    tuple_writer_close(&out);
}

bool disk_pieces_list(const disk_parse *parse, bool single_rows, tuples *pieces) {
    job *work = parse->text.work;
    const tuples *suffixes = &parse->suffixes;
    uint64_t length = parse->text.shape.length, symbols = parse->text.symbols.count;
    uint64_t rows = parse->occurrences.items.count, names = TUPLES_LARGEST(suffixes, model_suffix, name);
    tuples runs = TUPLES_MAKE(work, model_run, length, rows, rows, rows, length, length);
    tuples numbered = TUPLES_MAKE(work, numbered_suffix, names, symbols, suffixes->items.count);
    tuples mixed = TUPLES_MAKE(work, suffix_number, suffixes->items.count);
    *pieces =
        TUPLES_MAKE(work, row_piece, names, rows, rows, single_rows ? 1 : rows, symbols, length, length);
    if (list_phrase_runs(parse, single_rows, &runs) &&
        (single_rows || (sort_by_name(suffixes, &numbered) && list_mixed(&numbered, &mixed))))
        join(suffixes, &runs, &mixed, single_rows, pieces);
    spill_free(&runs.items);
    spill_free(&numbered.items);
    spill_free(&mixed.items);
    return tuples_ok(pieces);
}
