#include "cst/build/assemble.h"

#include "cst/build/advice.h"
#include "cst/build/derived.h"
#include "cst/index/sections.h"
#include "cst/kinds/kinds.h"

static rlcst_status sort_text(front_end *text, index_source *source, rlcst_error *error) {
    rlcst_status status = front_end_finish(text, &source->sorted, error);
    if (status == RLCST_OK) {
        text_totals totals = sorted_text_totals(source->sorted);
        source->runs =
            (run_totals){.count = totals.run_count, .length = totals.length, .segments = totals.segments};
    }
    return status;
}

/* Lists make way before the records are opened, and get back what those turn out not to need. */
static rlcst_status begin_within_budget(const index_kind *kind, const index_source *source, buffer *records,
                                        rlcst_index **begun, rlcst_error *error) {
    job *work = source->work;
    bool taken = budget_take(work, source->records_memory);
    rlcst_status status = index_begin(kind, source, records, NULL, begun, error);
    budget_return(work, taken ? source->records_memory : 0);
    return status == RLCST_OK
               ? job_status(work, taken && budget_take(work, collection_size((*begun)->records)), error)
               : status;
}

static rlcst_status add_prefixes(rlcst_index *index, const index_source *source, rlcst_error *error) {
    spill_list bytes = spill_make(source->work, 1);
    bool ok = prefix_table_build(&index->bwt, container_mapping(&index->file, "bwt"),
                                 prefix_table_depth(&index->bwt, index->run_count), &bytes) &&
              index_add_section(index, source, "prefixes", 1, &bytes);
    spill_free(&bytes);
    return ok ? sections_attach_search(index, false, error) : job_status(source->work, false, error);
}

static rlcst_status build_sections(rlcst_index *index, index_source *source, rlcst_error *error) {
    rlcst_status status = (index->kind->derive ? derived_build : index->kind->build)(index, source, error);
    /* A list that failed stops the job, and leaves the cause in it. */
    return status == RLCST_STOPPED ? job_status(source->work, false, error) : status;
}

rlcst_status index_assemble(index_source *source, front_end *text, buffer *records, rlcst_index **index,
                            rlcst_error *error) {
    const index_kind *kind = index_kind_of(source->options->kind);
    rlcst_index *built = NULL;
    source->work->held += records->size;
    job_keep_threads(source->work);
    rlcst_status status = sort_text(text, source, error);

    if (status == RLCST_OK) {
        advise_on_kind(source->options, &source->runs);
        status = begin_within_budget(kind, source, records, &built, error);
    }
    if (status == RLCST_OK)
        status = build_sections(built, source, error);
    if (status == RLCST_OK && kind == &kind_cdawg)
        advise_on_graph(source->options, &source->runs, rlcst_size(built));
    spill_free(&source->stored.items);
    sorted_text_free(source->sorted);
    if (status == RLCST_OK)
        status = kind->attach(built, false, error);
    if (status == RLCST_OK && kind->has_prefixes)
        status = add_prefixes(built, source, error);
    job_release_threads(source->work);
    return index_hand_over(status, built, index);
}
