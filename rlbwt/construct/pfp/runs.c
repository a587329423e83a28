/* The runs of the parse come first. The sorted suffixes of the dictionary then turn into the text's runs as
 * they come. The parse of similar genomes repeats as they do, so its runs are found in just this way, from a
 * parse of its own. */
#include "rlbwt/construct/pfp/runs.h"

#include "rlbwt/construct/pfp/emit.h"

/* A parse is parsed again, into phrases of about SPACING symbols, if it has each of its own so many times. */
enum { LEAST_REPETITION = 4, SPACING = 8 };

typedef struct emission {
    pfp_sorted sorted;
    job *work;
    run_writer *of_text; /* one of these two takes the runs */
    spill_list *of_parse;
    uint64_t last_suffix; /* of the buckets so far; at first a terminator */
} emission;

/* Comes before a bucket's runs. */
typedef struct bucket_ends {
    uint64_t first_suffix, last_suffix;
} bucket_ends;

static bool emit_bucket(void *context, const sorted_bucket *bucket, buffer *results) {
    const emission *all = context;
    bucket_ends ends = {bucket->suffixes[0].position, bucket->suffixes[bucket->count - 1].position};
    buffer_append(results, &ends, sizeof ends);
    return pfp_emit_runs(&all->sorted, bucket, results) || job_fail_memory(all->work);
}

static bool join_bucket(void *context, span results) {
    emission *all = context;
    const ranked_parse *ranked = all->sorted.ranked;
    const bucket_ends *ends = (const void *)results.bytes;
    const symbol_run *items = (const void *)(ends + 1);
    size_t count = (results.size - sizeof *ends) / sizeof *items;
    if (all->of_parse)
        return spill_append(all->of_parse, items, count);
    uint64_t first_lcp =
        packed_text_common(&ranked->dictionary, all->last_suffix, ends->first_suffix, UINT64_MAX);
    for (size_t i = 0; i < count; i++)
        run_writer_add(all->of_text,
                       (run){items[i].length & RUN_LENGTH_MASK, ranked->symbols.letter_of[items[i].symbol],
                             items[i].first_sa, items[i].last_sa, i ? items[i].lcp : first_lcp});
    all->last_suffix = ends->last_suffix;
    return !all->of_text->out.failed;
}

/* Whether sorting the parser's dictionary and parse would take much less than sorting `length` symbols, and
 * has room. */
static bool still_pays(const pfp_parser *parser, uint64_t length) {
    return parser->text.dictionary.symbols / PFP_WIDE_LETTER + parser->text.parse.count <= length / 3 * 2 &&
           !pfp_parser_is_full(parser) &&
           job_fits(parser->work, pfp_runs_least_memory(&parser->text, UINT8_MAX));
}

/* False if it does not pay, or after a failure. */
static bool parse_again(const packed_text *parse, pfp_parser *parser) {
    uint32_t letters[LETTERS_AT_ONCE];
    for (uint64_t index = 0; index < parse->length;) {
        size_t count = 0;
        for (uint64_t symbol; count < COUNT_OF(letters) && (symbol = packed_text_get(parse, index)); index++)
            letters[count++] = __builtin_bswap32((uint32_t)symbol);
        bool closes = count < COUNT_OF(letters);
        index += closes;
        if (!pfp_parser_add(parser, (const uint8_t *)letters, count * sizeof *letters) ||
            (closes && !pfp_parser_terminate(parser)) || !still_pays(parser, parse->length) ||
            job_progress(parser->work, PFP_PARSE_STAGE, 0, 0, NULL) != RLCST_OK)
            return false;
    }
    return pfp_parser_finish(parser) && still_pays(parser, parse->length);
}

static bool emit_runs(pfp_text *text, pfp_tuning tuning, ranked_parse *ranked, emission all);

/* NOLINTNEXTLINE(misc-no-recursion): each level is at most two thirds of the one above. */
static bool find_runs_of_parse(const ranked_parse *ranked, uint64_t phrases, pfp_tuning tuning,
                               spill_list *runs) {
    job *work = runs->work;
    pfp_options wide = {PFP_WIDE_LETTER, SPACING,
                        (uint32_t)divide_up(tuning.parsing.chunk, PFP_WIDE_LETTER) * PFP_WIDE_LETTER,
                        tuning.parsing.hash_mask, PFP_WIDE_LETTER};
    pfp_parser parser = pfp_parser_make(wide, work);
    ranked_parse again = {0};
    bool found =
        ranked->parse.length >= LEAST_REPETITION * phrases && parse_again(&ranked->parse, &parser) &&
        emit_runs(&parser.text, tuning, &again,
                  (emission){.sorted.last_single = ranked->openings, .work = work, .of_parse = runs});
    ranked_parse_free(&again);
    pfp_parser_free(&parser);
    return found || (!work->stopped && pfp_sort_parse(ranked, tuning.sorting, work, runs));
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool emit_runs(pfp_text *text, pfp_tuning tuning, ranked_parse *ranked, emission all) {
    pfp_entries *entries = &all.sorted.entries;
    spill_list parse_runs = spill_make(all.work, sizeof(symbol_run));
    pages phrase_runs = {0};
    bool ok = pfp_entries_make(entries, text, ranked, all.work) &&
              find_runs_of_parse(ranked, entries->count, tuning, &parse_runs) &&
              job_fits(all.work, parse_runs.count * sizeof(phrase_run) +
                                     suffix_sort_least_memory(ranked->dictionary.length)) &&
              pfp_occurrences_place(ranked, entries, &parse_runs, &phrase_runs);
    spill_free(&parse_runs);
    all.sorted.ranked = ranked;
    all.sorted.phrase_runs = phrase_runs.bytes;
    all.last_suffix = ranked->dictionary.length - 1;
    ok = ok && suffix_sort(&ranked->dictionary, tuning.sorting, all.work,
                           (suffix_sink){emit_bucket, join_bucket, &all,
                                         all.of_text ? "finding the runs" : PFP_PARSE_STAGE, entries->owned,
                                         sizeof(symbol_run)});
    pages_free(&phrase_runs);
    pages_free(&entries->memory);
    return ok;
}

bool pfp_runs(pfp_text *text, pfp_tuning tuning, job *work, ranked_parse *ranked, run_writer *runs) {
    return job_progress(work, "sorting the phrases", 0, 0, NULL) == RLCST_OK &&
           emit_runs(text, tuning, ranked,
                     (emission){.sorted.wants_lcp = true, .work = work, .of_text = runs});
}

/* A phrase has one phrase run at least, and one that opens a segment has one for each occurrence. Genomes
 * have up to about half as many again. The dictionary's bytes are gone before any of them is found. */
uint64_t pfp_runs_least_memory(const pfp_text *text, unsigned letters) {
    uint64_t phrases = text->dictionary.count, symbols = text->dictionary.symbols, parse = text->parse.count;
    uint64_t phrase_runs = min_u64(phrases * 3 / 2 + text->segments, parse);
    uint64_t to_order = symbols + phrases * PFP_ORDERING_BYTES;
    uint64_t to_sort = packed_text_size(parse, phrases) + parse + phrase_runs * sizeof(phrase_run) +
                       suffix_sort_least_memory(max_u64(symbols, parse));
    return pfp_entries_size(phrases, symbols) + phrases * sizeof(ranked_phrase) +
           packed_text_size(symbols, letters) + max_u64(to_order, to_sort);
}
