/* The parse and the dictionary are sorted independently: side by side, or in turn where memory is short. */
#include "rlbwt/construct/pfp/runs.h"

#include "rlbwt/construct/pfp/emit.h"
#include "rlbwt/construct/sort/suffix_sort.h"

enum { SORT_PARSE, SORT_DICTIONARY, SORT_COUNT };

/* A row of the dictionary takes this many times the work of a letter of input. */
enum { ROW_WEIGHT = 8 };

typedef struct sorting {
    pfp_text *text;
    job *work;
    bool wide;
    pfp_sorted sorted;
} sorting;

static uint64_t dictionary_sort_memory(pfp_sizes sizes) {
    return suffix_sort_memory(sizes.symbols, sizes.phrases, (sort_options){0});
}

static uint64_t lasting_memory(pfp_sizes sizes, uint64_t phrase_runs) {
    return pfp_text_memory(sizes) + pfp_occurrences_memory(sizes, phrase_runs);
}

/* The runs come when the copy of the dictionary that sorting may need is gone. */
static uint64_t emitting_memory(pfp_sizes sizes, uint64_t phrase_runs) {
    return lasting_memory(sizes, phrase_runs) + dictionary_sort_memory(sizes) - sizes.symbols;
}

static uint64_t memory_in_turn(pfp_sizes sizes, uint64_t phrase_runs) {
    return lasting_memory(sizes, phrase_runs) +
           max_u64(pfp_occurrences_scratch(sizes), dictionary_sort_memory(sizes));
}

/* A phrase has one phrase run at least, and one that opens a segment has one for each occurrence. Genomes
 * have up to about half as many again. */
uint64_t pfp_runs_memory(pfp_sizes sizes, uint64_t runs) {
    uint64_t phrase_runs = min_u64(sizes.phrases * 3 / 2 + sizes.segments, sizes.parse_length);
    return max_u64(memory_in_turn(sizes, phrase_runs),
                   emitting_memory(sizes, phrase_runs) + runs * sizeof(run));
}

static rlcst_status sort_dictionary(sorting *both, rlcst_error *error) {
    const plain_text *letters = &both->text->dictionary.text;
    rlcst_status status = job_progress(both->work, "sorting the dictionary", 0, 0, error);
    if (status != RLCST_OK)
        return status;
    both->sorted.sa = suffix_sort(letters, (sort_options){.wide = both->wide});
    both->sorted.dictionary = plain_text_mark(letters);
    return both->sorted.sa.items && both->sorted.dictionary.ends ? RLCST_OK : fail_memory(error);
}

static rlcst_status sort_one(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    sorting *both = context;
    if (task == SORT_DICTIONARY)
        return sort_dictionary(both, error);
    return pfp_occurrences_find(&both->sorted.occurrences, both->text, both->wide, both->work, error);
}

static rlcst_status sort_both(sorting *both, rlcst_error *error) {
    pfp_sizes sizes = pfp_text_sizes(both->text);
    /* The phrase runs are not counted yet, so this takes the most that there can be. */
    uint64_t together = lasting_memory(sizes, sizes.parse_length) + pfp_occurrences_scratch(sizes) +
                        dictionary_sort_memory(sizes);
    if (job_fits(both->work, together))
        return job_run(both->work, SORT_COUNT, SORT_COUNT, sort_one, both, error);
    rlcst_status status = sort_one(both, SORT_PARSE, 0, error);
    if (status == RLCST_OK)
        status =
            job_require_memory(both->work, memory_in_turn(sizes, both->sorted.occurrences.phrase_run_count),
                               "sorting the dictionary", error);
    return status == RLCST_OK ? sort_dictionary(both, error) : status;
}

rlcst_status pfp_runs(pfp_parser *parser, bool wide, run_list *runs, rlcst_error *error) {
    pfp_sizes sizes = pfp_text_sizes(&parser->text);
    sorting both = {.text = &parser->text, .work = parser->work, .wide = wide};
    rlcst_status status =
        job_require_memory(both.work, pfp_runs_memory(sizes, sizes.segments), "sorting the parse", error);
    if (status == RLCST_OK)
        status = sort_both(&both, error);
    if (status == RLCST_OK)
        status = pfp_emit_runs(&both.sorted, divide_up(parser->options.chunk, ROW_WEIGHT),
                               emitting_memory(sizes, both.sorted.occurrences.phrase_run_count), both.work,
                               runs, error);
    for (size_t i = 0; status == RLCST_OK && i < sizes.parse_length; i++) {
        uint32_t *symbol = &parser->text.parse[i];
        *symbol = *symbol < sizes.segments ? PFP_TERMINATOR
                                           : both.sorted.occurrences.phrase_of[*symbol - sizes.segments];
    }
    pfp_occurrences_free(&both.sorted.occurrences);
    free(both.sorted.dictionary.ends);
    free(both.sorted.sa.items);
    return status;
}
