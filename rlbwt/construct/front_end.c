/* The choice between the two front ends. Parsing costs a few percent of sorting and holds the text without
 * loss, so a stream of unknown length is always parsed, and spelt out again at its end if sorting it whole
 * proves better. */
#include "rlbwt/construct/front_end.h"

#include "rlbwt/construct/pfp/runs.h"
#include "rlbwt/construct/sort/suffix_sort.h"

/* Short phrases keep the dictionary small, and long ones the parse. A parse that has outgrown its dictionary
 * is redone with phrases COARSER times as long. */
enum { FIRST_SPACING = 32, COARSER = 6, WIDEST_SPACING = 2048 };

struct front_end {
    job *work;
    rlcst_front_end method;
    front_end_tuning tuning;
    uint64_t length;
    pfp_parser parser;
    pfp_sizes sizes;    /* of the finished parse */
    uint64_t run_count; /* 0 until it is known */
};

front_end_tuning front_end_default_tuning(void) {
    return (front_end_tuning){.parsing = {.window = PFP_MAX_WINDOW,
                                          .spacing = FIRST_SPACING,
                                          .chunk = 1 << 17,
                                          .hash_mask = UINT32_MAX},
                              .least_to_coarsen = 1 << 22};
}

rlcst_status front_end_create_tuned(rlcst_front_end method, front_end_tuning tuning, job *work,
                                    front_end **created, rlcst_error *error) {
    *created = memory_array(1, sizeof **created);
    if (!*created)
        return fail_memory(error);
    **created = (front_end){work, method, tuning, .parser = pfp_parser_make(tuning.parsing, work)};
    return RLCST_OK;
}

rlcst_status front_end_create(rlcst_front_end method, job *work, front_end **created, rlcst_error *error) {
    return front_end_create_tuned(method, front_end_default_tuning(), work, created, error);
}

static uint64_t symbols_to_sort(const pfp_text *parsed) {
    return parsed->dictionary.text.symbols.size + parsed->parse_length;
}

/* Parsing again takes time for each letter and saves some for each phrase, so the longer the phrases are, the
 * more of them it takes: twice the dictionary's letters at the first spacing. */
static bool has_outgrown_dictionary(const front_end *text, pfp_sizes sizes, uint64_t spacing) {
    uint64_t triggers = sizes.parse_length - min_u64(2 * sizes.segments, sizes.parse_length);
    return triggers >= text->tuning.least_to_coarsen && spacing * COARSER <= WIDEST_SPACING &&
           triggers * FIRST_SPACING > 2 * spacing * sizes.symbols;
}

static bool is_smaller(const pfp_parser *trial, const pfp_parser *current) {
    return !trial->sketch && symbols_to_sort(&trial->text) < symbols_to_sort(&current->text);
}

/* Gives `trial` all that a flushed parser was given, unless it grows as large on the way. */
static rlcst_status parse_again(const pfp_parser *current, pfp_parser *trial, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; i < current->text.parse_length && status == RLCST_OK && is_smaller(trial, current);
         i++) {
        phrase next = pfp_text_letters_at(&current->text, i);
        status = next.letters ? pfp_parser_add(trial, next.letters, next.length, error)
                              : pfp_parser_terminate(trial, error);
    }
    const buffer *rest = &current->batch.symbols;
    return status == RLCST_OK ? pfp_parser_add(trial, rest->bytes, rest->size, error) : status;
}

/* Where genomes differ often, longer phrases swell the dictionary by more than they save. Then the parse
 * stays, and the next trial waits until it has doubled. */
static rlcst_status coarsen(front_end *text, rlcst_error *error) {
    pfp_parser *current = &text->parser;
    rlcst_status status = pfp_parser_flush(current, error);
    if (status != RLCST_OK || current->sketch)
        return status;
    pfp_options options = current->options;
    options.spacing *= COARSER;
    pfp_parser trial = pfp_parser_make(options, text->work);
    text->work->held += pfp_parser_memory(current);
    status = parse_again(current, &trial, error);
    text->work->held -= pfp_parser_memory(current);
    if (status == RLCST_OK && is_smaller(&trial, current)) {
        pfp_parser_free(current);
        *current = trial;
    } else {
        pfp_parser_free(&trial);
        text->tuning.least_to_coarsen = 2 * current->text.parse_length;
    }
    return status;
}

static rlcst_status make_room(front_end *text, uint64_t symbols, rlcst_error *error) {
    text->length += symbols;
    assert(text->length <= MAX_SYMBOLS);
    const pfp_parser *parser = &text->parser;
    return !parser->sketch &&
                   has_outgrown_dictionary(text, pfp_text_sizes(&parser->text), parser->options.spacing)
               ? coarsen(text, error)
               : RLCST_OK;
}

rlcst_status front_end_add(front_end *text, const uint8_t *letters, size_t length, rlcst_error *error) {
    rlcst_status status = make_room(text, length, error);
    return status == RLCST_OK ? pfp_parser_add(&text->parser, letters, length, error) : status;
}

rlcst_status front_end_terminate(front_end *text, rlcst_error *error) {
    rlcst_status status = make_room(text, 1, error);
    return status == RLCST_OK ? pfp_parser_terminate(&text->parser, error) : status;
}

/* Random DNA makes 0.56 runs for each symbol of its dictionary, and related genomes make fewer. */
static uint64_t expected_runs(const front_end *text) {
    pfp_sizes sizes = text->sizes;
    return text->run_count ? text->run_count
                           : min_u64(sizes.symbols * 9 / 16 + 2 * sizes.segments, sizes.length);
}

static uint64_t sorting_memory(pfp_sizes sizes, uint64_t runs) {
    return sizes.length + suffix_sort_memory(sizes.length, sizes.segments, (sort_options){true, false}) +
           runs * sizeof(run);
}

/* A symbol of the dictionary or the parse takes about twice as long as one of a text sorted whole. */
static bool should_sort(const front_end *text) {
    if (text->method != RLCST_FRONT_END_AUTO)
        return text->method == RLCST_FRONT_END_SORT;
    pfp_sizes sizes = text->sizes;
    bool sorting_is_faster = 2 * (sizes.symbols + sizes.parse_length) > sizes.length;
    uint64_t to_parse = pfp_runs_memory(sizes, expected_runs(text));
    uint64_t to_sort = sorting_memory(sizes, expected_runs(text));
    return job_fits(text->work, sorting_is_faster ? to_sort : to_parse) ? sorting_is_faster
                                                                        : to_sort < to_parse;
}

rlcst_status front_end_finish(front_end *text, sorted_text **sorted, rlcst_error *error) {
    *sorted = NULL;
    rlcst_status status = pfp_parser_finish(&text->parser, error);
    if (status != RLCST_OK)
        return status;
    text->sizes = pfp_parser_sizes(&text->parser);
    if (text->parser.sketch)
        return job_refuse_memory(text->work, front_end_forecast_of(text).bytes, "finding the runs", error);
    status = (should_sort(text) ? sorted_text_from_whole
                                : sorted_text_from_parse)(&text->parser, text->tuning.wide, sorted, error);
    if (status == RLCST_OK)
        text->run_count = sorted_text_totals(*sorted).run_count;
    return status;
}

/* A parse that was only sketched never had its spacing widened. Each step about triples the dictionary. */
static pfp_sizes sizes_when_coarsened(const front_end *text) {
    pfp_sizes sizes = text->sizes;
    for (uint64_t spacing = text->parser.options.spacing; has_outgrown_dictionary(text, sizes, spacing);
         spacing *= COARSER) {
        sizes.parse_length /= COARSER;
        sizes.symbols *= 3;
    }
    return sizes;
}

front_end_forecast front_end_forecast_of(const front_end *text) {
    uint64_t runs = expected_runs(text);
    uint64_t to_parse = pfp_runs_memory(text->parser.sketch ? sizes_when_coarsened(text) : text->sizes, runs);
    uint64_t to_sort = sorting_memory(text->sizes, runs);
    uint64_t bytes = text->method == RLCST_FRONT_END_AUTO   ? min_u64(to_parse, to_sort)
                     : text->method == RLCST_FRONT_END_SORT ? to_sort
                                                            : to_parse;
    return (front_end_forecast){text->parser.refused + bytes, text->length, runs};
}

void front_end_free(front_end *text) {
    if (!text)
        return;
    pfp_parser_free(&text->parser);
    free(text);
}
