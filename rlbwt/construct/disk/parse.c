#include "rlbwt/construct/disk/parse.h"

#include "rlbwt/construct/disk/names.h"

/* A key and its state are sorted in one pass. */
enum { KEY_BITS = BITS_MAX_WIDTH - 3 };

typedef struct phrase_symbol {
    uint64_t start, name;
} phrase_symbol;

/* ---- The dictionary ---- */

static bool next_model(tuple_reader *phrases, text_phrase *model) {
    while (TUPLE_NEXT(phrases, model))
        if (model->model == model->start)
            return true;
    return false;
}

/* Lists the first `symbols` of each suffix of each model. */
static void list_prefixes(const disk_text *text, const tuples *phrases, unsigned window, unsigned symbols,
                          tuples *prefixes) {
    tuple_reader in = tuples_read(phrases);
    tuple_writer out = tuples_write(prefixes);
    text_view view;
    text_view_open(&view, text);
    unsigned width = text->shape.width;
    for (text_phrase model; next_model(&in, &model);)
        for (uint64_t at = model.start, end = at + model.owned + window; at < end; at++) {
            unsigned kept = (unsigned)min_u64(end - at, symbols);
            uint64_t key = text_view_key(&view, at) >> (64 - kept * width);
            bool has_terminator = (key & low_mask(width)) == 0;
            TUPLE_PUSH(&out, named_prefix, key << (symbols - kept) * width,
                       has_terminator     ? PREFIX_ALONE
                       : at + kept == end ? PREFIX_WHOLE
                                          : PREFIX_OPEN);
        }
    tuple_reader_close(&in);
    tuple_writer_close(&out);
}

static void keep_owned(disk_parse *parse, const tuples *phrases, unsigned window, const tuples *names) {
    tuple_reader in = tuples_read(phrases), named = tuples_take(names);
    tuple_writer out = tuples_write(&parse->suffixes);
    text_view view;
    text_view_open(&view, &parse->text);
    named_prefix suffix;
    for (text_phrase model; next_model(&in, &model);)
        for (uint64_t i = 0; i < model.owned + window && TUPLE_NEXT(&named, &suffix); i++)
            if (i < model.owned)
                TUPLE_PUSH(&out, model_suffix, suffix.name, text_view_before(&view, model.start + i), i == 0);
    tuple_reader_close(&in);
    tuple_reader_close(&named);
    tuple_writer_close(&out);
}

static bool sort_dictionary(disk_parse *parse, const tuples *phrases, unsigned window) {
    const disk_text *text = &parse->text;
    unsigned symbols = KEY_BITS / text->shape.width;
    tuples names = TUPLES_MAKE(text->work, named_prefix, low_mask(symbols * text->shape.width), PREFIX_ALONE);
    list_prefixes(text, phrases, window, symbols, &names);
    bool ok = name_suffixes(&names, symbols);
    parse->suffixes = TUPLES_MAKE(text->work, model_suffix, names.items.count, text->symbols.count, true);
    if (ok)
        keep_owned(parse, phrases, window, &names);
    spill_free(&names.items);
    return tuples_ok(phrases);
}

/* ---- The parse ---- */

/* Gives each phrase the name of its model's first suffix. */
static void name_phrases(const disk_parse *parse, const tuples *by_model, tuples *symbols) {
    tuple_reader in = tuples_take(by_model), suffixes = tuples_read(&parse->suffixes);
    tuple_writer out = tuples_write(symbols);
    model_suffix first = {0};
    for (text_phrase next, last = {.model = UINT64_MAX}; TUPLE_NEXT(&in, &next); last = next) {
        while (next.model != last.model && TUPLE_NEXT(&suffixes, &first) && !first.is_first)
            continue;
        TUPLE_PUSH(&out, phrase_symbol, next.start, first.name);
    }
    tuple_reader_close(&in);
    tuple_reader_close(&suffixes);
    tuple_writer_close(&out);
}

/* The last phrase of a segment has a name of its own, so no comparison goes past it. */
static void list_symbols(const tuples *symbols, tuples *prefixes) {
    tuple_reader in = tuples_take(symbols);
    tuple_writer out = tuples_write(prefixes);
    for (phrase_symbol next; TUPLE_NEXT(&in, &next);)
        TUPLE_PUSH(&out, named_prefix, next.name, PREFIX_OPEN);
    tuple_reader_close(&in);
    tuple_writer_close(&out);
}

/* The parse is read as a cycle: any row will do for the last phrase, which no other equals. */
static void list_occurrences(const tuples *phrases, const tuples *rows, tuples *occurrences) {
    tuple_reader in = tuples_take(phrases), following = tuples_take(rows);
    tuple_writer out = tuples_write(occurrences);
    named_prefix first = {0}, after;
    TUPLE_NEXT(&following, &first);
    for (text_phrase next; TUPLE_NEXT(&in, &next);)
        TUPLE_PUSH(&out, occurrence, TUPLE_NEXT(&following, &after) ? after.name : first.name, next.model,
                   next.start);
    tuple_reader_close(&in);
    tuple_reader_close(&following);
    tuple_writer_close(&out);
}

static bool sort_parse(disk_parse *parse, const tuples *phrases) {
    job *work = parse->text.work;
    uint64_t length = parse->text.shape.length, names = TUPLES_LARGEST(&parse->suffixes, model_suffix, name);
    tuples by_model, symbols = TUPLES_MAKE(work, phrase_symbol, length, names);
    tuples rows = TUPLES_MAKE(work, named_prefix, names, PREFIX_ALONE);
    parse->occurrences = TUPLES_MAKE(work, occurrence, phrases->items.count, length, length);
    if (tuples_copy(&by_model, phrases) && TUPLES_SORT(&by_model, text_phrase, model, model))
        name_phrases(parse, &by_model, &symbols);
    spill_free(&by_model.items);
    if (TUPLES_SORT(&symbols, phrase_symbol, start, start))
        list_symbols(&symbols, &rows);
    spill_free(&symbols.items);
    if (name_suffixes(&rows, 1))
        list_occurrences(phrases, &rows, &parse->occurrences);
    spill_free(&rows.items);
    return TUPLES_SORT(&parse->occurrences, occurrence, row, row);
}

bool disk_parse_make(disk_parse *parse, spool *segments, cutting how, job *work) {
    const disk_text *text = &parse->text;
    tuples phrases = {0};
    bool ok = disk_text_pack(&parse->text, segments, work);
    how.window = (unsigned)min_u64(how.window, text->shape.key_symbols);
    ok = ok && disk_phrases_find(text, how, &phrases) && disk_text_step(text, 15, 50) &&
         sort_dictionary(parse, &phrases, how.window) && disk_text_step(text, 50, 75) &&
         sort_parse(parse, &phrases);
    spill_free(&phrases.items);
    return ok;
}

void disk_parse_free(disk_parse *parse) {
    spill_free(&parse->text.bytes);
    spill_free(&parse->suffixes.items);
    spill_free(&parse->occurrences.items);
}
