/* From a front end's runs to an open index in memory. */
#include "cst/kinds/advice.h"
#include "cst/records/collection.h"
#include "cst/search/search.h"
#include "support/base/memory.h"

static rlcst_index *describe(const rlcst_build_options *options, const run_list *runs) {
    rlcst_index *index = memory_zeroed(1, sizeof *index);
    if (!index)
        return NULL;
    index->kind_id = options->kind;
    index->kind = index_kind_of(options->kind);
    index->alphabet = options->alphabet;
    index->both_strands = options->both_strands;
    index->one_off = options->one_off_parts != 0;
    index->length = runs->length;
    index->run_count = runs->count;
    index->segment_count = runs->segments;
    return index;
}

rlcst_status index_begin(const rlcst_build_options *options, const run_list *runs, buffer *records,
                         rlcst_index **begun, rlcst_error *error) {
    rlcst_index *index = *begun = describe(options, runs);
    if (!index)
        return fail_memory(error);
    rlcst_status status = index_put_summary(index, error);
    if (status == RLCST_OK)
        status = container_add(&index->file, "records", records, error);
    if (status == RLCST_OK)
        status = collection_open(index, container_section(&index->file, "records"), &index->records, error);
    return status;
}

/* A refusal names what the whole build needs, and not just the first stage that passed the limit. */
static rlcst_status find_runs(front_end *text, index_source *source, rlcst_error *error) {
    const rlcst_build_options *options = source->options;
    bool takes_arrays = options->one_off_parts && options->kind == RLCST_KIND_TREE;
    rlcst_status status = front_end_finish(text, &source->runs, takes_arrays ? &source->arrays : NULL, error);
    if (status != RLCST_ERROR_MEMORY)
        return status;
    const index_kind *kind = index_kind_of(options->kind);
    front_end_forecast forecast = front_end_forecast_of(text);
    index_source expected = {options,
                             .runs = {.count = max_u64(forecast.runs, 1), .length = forecast.length}};
    uint64_t needed = max_u64(forecast.bytes, kind->least_memory(&expected));
    return job_fits(source->work, needed) ? status
                                          : job_refuse_memory(source->work, needed, "the build", error);
}

rlcst_status index_assemble(const rlcst_build_options *options, job *work, front_end *text, buffer *records,
                            rlcst_index **index, rlcst_error *error) {
    index_source source = {options, work, .runs = {0}};
    rlcst_index *built = NULL;
    work->held += records->size;
    rlcst_status status = find_runs(text, &source, error);
    if (status == RLCST_OK) {
        advise_on_kind(options, &source.runs);
        status = index_begin(options, &source.runs, records, &built, error);
    }
    if (status == RLCST_OK)
        status = built->kind->build(built, &source, error);
    free(source.runs.items);
    free(source.arrays.sa);
    free(source.arrays.lcp);
    buffer_free(records);
    if (status == RLCST_OK)
        status = built->kind->attach(built, false, error);
    if (status == RLCST_OK)
        status = search_sections_build(built, options->bidirectional, work, error);
    return index_hand_over(status, built, index);
}

rlcst_status index_temporary_tree(const rlcst_index *host, const index_source *source, unsigned parts,
                                  rlcst_index **index, rlcst_error *error) {
    rlcst_build_options options = *source->options;
    options.kind = RLCST_KIND_TREE;
    options.one_off_parts = parts;
    options.bidirectional = false;
    index_source borrowed = {&options, source->work, source->runs, {NULL, NULL}};
    rlcst_index *built = describe(&options, &source->runs);
    if (!built)
        return index_hand_over(fail_memory(error), NULL, index);
    built->records = host->records;
    built->borrows_records = true;
    rlcst_status status = kind_tree.build(built, &borrowed, error);
    if (status == RLCST_OK)
        status = kind_tree.attach(built, false, error);
    return index_hand_over(status, built, index);
}
