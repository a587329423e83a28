/* The measures of repetition. They come from a temporary tree of the extracted text, so that every kind gives
 * them in the same way. */

#include "cst/build/replay.h"
#include "cst/kinds/cdawg/cdawg.h"
#include "cst/kinds/lz/parse.h"
#include "support/base/memory.h"
#include "support/base/options.h"

enum { PROGRESS_PHRASES = 1 << 14 };

const char *rlcst_measure_name(rlcst_measure measure) {
    static const char *const names[RLCST_MEASURE_COUNT] = {"runs",         "reversed_runs",   "lz_phrases",
                                                           "grammar_size", "maximal_repeats", "cdawg_arcs"};
    return (size_t)measure < COUNT_OF(names) ? names[measure] : NULL;
}

static rlcst_status count_phrases(const rlcst_tree *tree, job *work, uint64_t *phrases, rlcst_error *error) {
    lz_parser parser;
    rlcst_status status = lz_parser_init(&parser, tree, work, error);
    for (uint64_t position = 0; status == RLCST_OK && position < parser.length;) {
        position += max_u64(lz_longest_copy(&parser, rlcst_isa(tree, position), position), 1);
        if (++*phrases % PROGRESS_PHRASES == 0)
            status = job_progress(work, "parsing into phrases", position, parser.length, error);
    }
    lz_parser_free(&parser);
    return status;
}

static rlcst_status measure(const rlcst_index *index, job *work, uint64_t values[RLCST_MEASURE_COUNT],
                            rlcst_error *error) {
    rlcst_index *made;
    rlcst_status status = replay_as_tree(index, true, 0, work, &made, error);
    values[RLCST_MEASURE_REVERSED_RUNS] = made ? made->run_count : 0;
    rlcst_close(made);
    made = NULL;
    if (status == RLCST_OK)
        status = replay_as_tree(index, false, RLCST_PART_ALL, work, &made, error);
    if (status == RLCST_OK) {
        values[RLCST_MEASURE_RUNS] = made->run_count;
        values[RLCST_MEASURE_GRAMMAR_SIZE] = made->text.phrase_count + made->text.pool.count;
        status = count_phrases(rlcst_tree_of(made), work, &values[RLCST_MEASURE_LZ_PHRASES], error);
    }
    if (status == RLCST_OK)
        status = cdawg_count(rlcst_tree_of(made), work, &values[RLCST_MEASURE_MAXIMAL_REPEATS],
                             &values[RLCST_MEASURE_CDAWG_ARCS], error);
    rlcst_close(made);
    return status;
}

rlcst_status rlcst_measures(const rlcst_index *index, const rlcst_measure_options *options, size_t count,
                            uint64_t *values, rlcst_error *error) {
    rlcst_measure_options chosen = RLCST_MEASURE_OPTIONS_INIT;
    rlcst_status status = options_adopt(&chosen, options, error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init_with(&work, chosen.threads, 0, chosen.progress, chosen.context);
    uint64_t known[RLCST_MEASURE_COUNT] = {0};
    status = measure(index, &work, known, error);
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        values[i] = i < COUNT_OF(known) ? known[i] : RLCST_NONE;
    return status;
}
