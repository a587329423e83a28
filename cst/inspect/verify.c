/* rlcst_verify: every check of opening, and then that the sections describe one text. */
#include "cst/build/derived.h"
#include "cst/build/follow.h"
#include "cst/build/replay.h"
#include "cst/inspect/spelling.h"
#include "cst/kinds/kinds.h"

/* For a section that follows from the others, and has been made again in `expected`, which this frees. */
static rlcst_status compare(rlcst_index *index, const char *name, buffer *expected, rlcst_error *error) {
    span stored = container_section(&index->file, name);
    bool failed = expected->failed;
    bool same =
        !failed && expected->size == stored.size && memcmp(expected->bytes, stored.bytes, stored.size) == 0;
    buffer_free(expected);
    if (failed)
        return fail_memory(error);
    return same ? RLCST_OK : fail_damaged(error, name, "it does not agree with the BWT");
}

static rlcst_status verify_derived(rlcst_index *index, job *work, rlcst_error *error) {
    rlcst_index *tree = NULL;
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    follow_lz(&options, index);
    derivation made = {.options = &options, .work = work};
    rlcst_status status = verify_spelling(index, &index->bwt, false, work, error);
    if (status == RLCST_OK)
        status = replay_as_tree(index, false, DERIVED_FROM, work, &tree, error);
    if (status == RLCST_OK && tree->run_count != index->run_count)
        status = fail_damaged(error, "summary", "its count of runs is not that of the BWT");
    if (status == RLCST_OK) {
        made.tree = rlcst_tree_of(tree);
        status = index->kind->derive(&made, error);
    }
    if (status == RLCST_OK)
        status = compare(index, index->kind->name, &made.bytes, error);
    buffer_free(&made.bytes);
    rlcst_close(tree);
    return status;
}

static rlcst_status verify_prefixes(rlcst_index *index, job *work, rlcst_error *error) {
    spill_list bytes = spill_make(work, 1);
    buffer out = {0};
    bool ok = prefix_table_build(&index->bwt, (span){0}, index->prefixes.depth, &bytes) &&
              spill_into_buffer(&bytes, &out);
    rlcst_status status = ok ? compare(index, "prefixes", &out, error) : job_status(work, false, error);
    spill_free(&bytes);
    buffer_free(&out);
    return status;
}

rlcst_status rlcst_verify(const rlcst_index *index, unsigned threads, rlcst_error *error) {
    /* The index may have been built here or opened without checks, so a second view of it is opened with
     * them. */
    rlcst_index view = {.file = index->file};
    rlcst_open_options opening = RLCST_OPEN_OPTIONS_INIT;
    opening.threads = threads;
    job work;
    job_init(&work, threads);
    rlcst_status status = index_require(index, INDEX_WHOLE, error);
    if (status == RLCST_OK)
        status = index_attach(&view, &opening, error);
    if (status == RLCST_OK)
        status =
            view.kind->derive ? verify_derived(&view, &work, error) : view.kind->verify(&view, &work, error);
    if (status == RLCST_OK && view.kind->has_prefixes)
        status = verify_prefixes(&view, &work, error);
    if (status == RLCST_OK && view.bidirectional)
        status = verify_spelling(&view, &view.reversed, true, &work, error);
    free(view.state);
    collection_free(view.records);
    return status;
}
