#include "cst/kinds/derived.h"

#include "cst/index/reread.h"
#include "support/base/memory.h"

enum { ARRAY_PARTS = RLCST_PART_SA | RLCST_PART_ISA | RLCST_PART_LCP };

static rlcst_status copy_section(rlcst_index *index, rlcst_index *from, const char *name,
                                 rlcst_error *error) {
    span in = container_section(&from->file, name);
    buffer out = {0};
    buffer_append(&out, in.bytes, in.size);
    return container_add(&index->file, name, &out, error);
}

rlcst_status derived_build(rlcst_index *index, const index_source *source, const derivation *recipe,
                           rlcst_error *error) {
    rlcst_index *tree;
    buffer out = {0};
    rlcst_status status =
        index_temporary_tree(index, source, recipe->keeps_text ? RLCST_PART_ALL : ARRAY_PARTS, &tree, error);
    if (status == RLCST_OK) {
        /* The tree, the copies of its sections, and the runs. */
        uint64_t held = 2 * rlcst_size(tree) + source->runs.count * sizeof(run);
        source->work->held += held;
        status = recipe->put(rlcst_tree_of(tree), source->work, &out, error);
        source->work->held -= held;
    }
    if (status == RLCST_OK)
        status = copy_section(index, tree, "bwt", error);
    if (status == RLCST_OK && recipe->keeps_text)
        status = copy_section(index, tree, "text", error);
    if (status == RLCST_OK)
        status = container_add(&index->file, recipe->section, &out, error);
    buffer_free(&out);
    rlcst_close(tree);
    return status;
}

rlcst_status tree_of_text(const rlcst_index *index, job *work, unsigned parts, rlcst_index **tree,
                          rlcst_error *error) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.alphabet = index->alphabet;
    options.both_strands = index->both_strands;
    index_source source = {&options, work, .runs = {0}};
    *tree = NULL;
    rlcst_status status = text_runs(index, false, work, &source.runs, error);
    if (status == RLCST_OK)
        status = index_temporary_tree(index, &source, parts, tree, error);
    free(source.runs.items);
    return status;
}

rlcst_status derived_verify(const rlcst_index *index, job *work, const derivation *recipe, span stored,
                            rlcst_error *error) {
    rlcst_index *tree = NULL;
    buffer out = {0};
    rlcst_status status = verify_spelling(index, index->bwt, false, work, error);
    if (status == RLCST_OK)
        status = tree_of_text(index, work, ARRAY_PARTS, &tree, error);
    if (status == RLCST_OK && tree->run_count != index->run_count)
        status = fail_damaged(error, "summary", "its count of runs is not that of the BWT");
    if (status == RLCST_OK)
        status = recipe->put(rlcst_tree_of(tree), work, &out, error);
    if (status == RLCST_OK && (out.size != stored.size || memcmp(out.bytes, stored.bytes, out.size) != 0))
        status = fail_damaged(error, recipe->section, "it is not that of the text in the BWT");
    buffer_free(&out);
    rlcst_close(tree);
    return status;
}
