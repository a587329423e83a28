/* The choice among the front ends. Parsing costs a few percent of sorting and holds the text without loss, so
 * a stream of unknown length is parsed at first. It is spelt out again if sorting it whole proves better or
 * the parse has no room. A text that has no room either is sorted on disk. */
#include "rlbwt/construct/front_end.h"

#include "rlbwt/construct/sort/whole_text.h"
#include "rlbwt/construct/unroll.h"

/* Short phrases keep the dictionary small, and long ones the parse. A parse that has outgrown its dictionary
 * is redone with phrases COARSER times as long. */
enum { FIRST_SPACING = 64, COARSER = 4, WIDEST_SPACING = 4096 };

struct front_end {
    job *work;
    rlcst_front_end method;
    pfp_tuning tuning;
    bool is_parsing; /* else the text goes to the spool */
    pfp_parser parser;
    spool whole;
};

pfp_tuning front_end_default_tuning(void) {
    return (pfp_tuning){.parsing = {.window = PFP_MAX_WINDOW,
                                    .spacing = FIRST_SPACING,
                                    .chunk = 1 << 17,
                                    .hash_mask = UINT32_MAX,
                                    .letter_size = 1},
                        .least_to_coarsen = 1 << 21};
}

rlcst_status front_end_create_tuned(rlcst_front_end method, pfp_tuning tuning, job *work, front_end **created,
                                    rlcst_error *error) {
    front_end *text = *created = memory_array(1, sizeof *text);
    if (!text)
        return fail_memory(error);
    *text = (front_end){work, method, tuning, method != RLCST_FRONT_END_SORT,
                        .parser = pfp_parser_make(tuning.parsing, work)};
    spool_init(&text->whole, work);
    return RLCST_OK;
}

rlcst_status front_end_create(rlcst_front_end method, job *work, front_end **created, rlcst_error *error) {
    return front_end_create_tuned(method, front_end_default_tuning(), work, created, error);
}

/* The hash table may double at any phrase, which adds less than half to a parser. */
static bool can_grow(const pfp_parser *parser) {
    return !pfp_parser_is_full(parser) && job_fits(parser->work, pfp_parser_memory(parser) / 2);
}

/* ---- Parsing again ---- */

/* In the time of one letter of a text that is sorted whole. */
static uint64_t cost_of_sorting(const pfp_text *parsed) {
    return 2 * parsed->dictionary.symbols + 4 * parsed->parse.count;
}

/* Longer phrases about triple the dictionary, which pays once the parse is half as long again as it. The two
 * phrases at the ends of a segment stay, however long the others are. */
static bool has_outgrown_dictionary(const front_end *text) {
    const pfp_text *parsed = &text->parser.text;
    uint64_t triggers = parsed->parse.count - min_u64(2 * parsed->segments, parsed->parse.count);
    return triggers >= max_u64(text->tuning.least_to_coarsen, parsed->dictionary.symbols * 3 / 2) &&
           text->parser.options.spacing * COARSER <= WIDEST_SPACING;
}

typedef struct trial {
    pfp_parser parser;
    uint64_t to_beat; /* a cost of sorting */
} trial;

/* Stops the replay once the trial has lost. */
static bool add_to_trial(void *context, const uint8_t *letters, size_t length) {
    trial *longer = context;
    return cost_of_sorting(&longer->parser.text) < longer->to_beat && can_grow(&longer->parser) &&
           (letters ? pfp_parser_add(&longer->parser, letters, length)
                    : pfp_parser_terminate(&longer->parser));
}

/* Where genomes differ often, longer phrases swell the dictionary by more than they save. Then the parse
 * stays, and the next trial waits until it has doubled. */
static bool coarsen(front_end *text) {
    pfp_parser *current = &text->parser;
    pfp_options options = current->options;
    options.spacing *= COARSER;
    trial longer = {pfp_parser_make(options, text->work), cost_of_sorting(&current->text)};
    if (pfp_parser_replay(current, add_to_trial, &longer)) {
        pfp_parser_free(current);
        *current = longer.parser;
    } else {
        pfp_parser_free(&longer.parser);
        text->tuning.least_to_coarsen = 2 * current->text.parse.count;
    }
    return !text->work->stopped;
}

/* ---- Giving up the parse ---- */

static bool add_to_spool(void *context, const uint8_t *letters, size_t length) {
    return letters ? spool_add(context, letters, length) : spool_terminate(context);
}

static bool stop_parsing(front_end *text) {
    pfp_dictionary_seal(&text->parser.text.dictionary);
    bool ok = pfp_parser_replay(&text->parser, add_to_spool, &text->whole);
    pfp_parser_free(&text->parser);
    text->is_parsing = false;
    return ok;
}

/* A text that repeats little will be asked for its rows. Genomes have about a run for every three symbols of
 * their dictionary. */
static uint64_t parsing_memory(const pfp_text *parsed, unsigned letters) {
    enum { SHORT_RUNS = 32 };
    uint64_t for_runs = pfp_runs_least_memory(parsed, letters), runs = parsed->dictionary.symbols * 3 / 8;
    uint64_t for_rows =
        packed_text_size(parsed->dictionary.symbols, letters) + runs_unroll_memory(parsed->length, runs);
    return parsed->length < SHORT_RUNS * runs ? max_u64(for_runs, for_rows) : for_runs;
}

/* The faster way, unless only the other one fits. */
static bool should_keep_parse(const front_end *text) {
    const pfp_text *parsed = &text->parser.text;
    uint64_t occurs[256] = {0};
    pfp_dictionary_mark_bytes(&parsed->dictionary, occurs);
    unsigned letters = letter_symbols_of(occurs).count;
    uint64_t room = budget_room(text->work) + pfp_parser_memory(&text->parser);
    bool should_sort = text->method == RLCST_FRONT_END_AUTO && cost_of_sorting(parsed) > parsed->length &&
                       whole_text_least_memory(parsed->length, letters) <= room;
    return !should_sort && parsing_memory(parsed, letters) <= room;
}

static sorted_text *sort_spool(front_end *text) {
    spool *whole = &text->whole;
    if (!spool_close(whole))
        return NULL;
    unsigned letters = letter_symbols_of(whole->letter_counts).count;
    return job_fits(text->work, whole_text_least_memory(whole->length, letters))
               ? sorted_text_from_whole(whole, text->tuning, text->work)
               : sorted_text_on_disk(whole, text->tuning, text->work);
}

/* ---- The stream ---- */

/* NULL is a terminator. */
static bool take(front_end *text, const uint8_t *letters, size_t length) {
    if (text->is_parsing && !can_grow(&text->parser) && !stop_parsing(text))
        return false;
    if (!text->is_parsing)
        return add_to_spool(&text->whole, letters, length);
    if (has_outgrown_dictionary(text) && !coarsen(text))
        return false;
    return letters ? pfp_parser_add(&text->parser, letters, length) : pfp_parser_terminate(&text->parser);
}

/* Letters go in portions, so that the parse is reviewed often enough. */
rlcst_status front_end_add(front_end *text, const uint8_t *letters, size_t length, rlcst_error *error) {
    bool ok = true;
    for (size_t done = 0, count; ok && done < length; done += count) {
        count = min_u64(length - done, text->tuning.parsing.chunk);
        ok = take(text, letters + done, count);
    }
    return job_status(text->work, ok, error);
}

rlcst_status front_end_terminate(front_end *text, rlcst_error *error) {
    return job_status(text->work, take(text, NULL, 0), error);
}

rlcst_status front_end_finish(front_end *text, sorted_text **sorted, rlcst_error *error) {
    *sorted = NULL;
    if (!text->is_parsing ||
        (pfp_parser_finish(&text->parser) && (should_keep_parse(text) || stop_parsing(text))))
        *sorted = text->is_parsing ? sorted_text_from_parse(&text->parser.text, text->tuning, text->work)
                                   : sort_spool(text);
    pfp_parser_free(&text->parser);
    return job_status(text->work, *sorted != NULL, error);
}

void front_end_free(front_end *text) {
    if (!text)
        return;
    pfp_parser_free(&text->parser);
    spool_free(&text->whole);
    free(text);
}
