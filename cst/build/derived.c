#include "cst/build/derived.h"

#include "cst/kinds/kinds.h"

rlcst_status derived_build(rlcst_index *index, index_source *source, rlcst_error *error) {
    const index_kind *kind = index->kind;
    rlcst_build_options options = *source->options;
    options.kind = RLCST_KIND_TREE;
    index_source borrowed = *source;
    borrowed.options = &options;
    borrowed.parts = DERIVED_FROM | (kind->keeps_text ? RLCST_PART_TEXT : 0U);
    borrowed.forms = &ALL_GRAMMARS;
    borrowed.writer = NULL;
    rlcst_index *tree;
    derivation made = {.options = source->options, .work = source->work};
    rlcst_status status = index_begin(&kind_tree, &borrowed, NULL, index, &tree, error);
    if (status == RLCST_OK)
        status = kind_tree.build(tree, &borrowed, error);
    spill_free(&borrowed.stored.items);
    if (status == RLCST_OK)
        status = kind_tree.attach(tree, false, error);
    if (status == RLCST_OK) {
        /* The copies of the tree's sections. */
        uint64_t held = rlcst_size(tree);
        source->work->held += held;
        made.tree = rlcst_tree_of(tree);
        status = kind->derive(&made, error);
        source->work->held -= held;
    }
    if (status == RLCST_OK) {
        bool ok = index_copy_section(index, source, "bwt", tree, "bwt") &&
                  (!kind->keeps_text || index_copy_section(index, source, "text", tree, "text"));
        status = job_status(source->work, ok, error);
    }
    if (status == RLCST_OK)
        status = container_add(&index->file, kind->name, made.version, &made.bytes, error);
    buffer_free(&made.bytes);
    rlcst_close(tree);
    return status;
}
