/* The suffix tree as a kind of index. */
#include "cst/index/text_section.h"
#include "cst/search/search.h"
#include "cst/tree/tree.h"
#include "support/base/memory.h"

static rlcst_status open_array(rlcst_index *index, array *cells, const char *name, bool minima, bool check,
                               rlcst_error *error) {
    if (index->one_off && !container_has(&index->file, name))
        return RLCST_OK;
    array_shape shape;
    return array_open(cells, container_section(&index->file, name), name, index->length, minima,
                      check ? &shape : NULL, error);
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_tree *tree = index->state = memory_zeroed(1, sizeof *tree);
    if (!tree)
        return fail_memory(error);
    tree->index = index;
    rlcst_status status = search_attach_bwt(index, &tree->bwt, check, error);
    if (status == RLCST_OK)
        status = open_array(index, &tree->sa, "sa", false, check, error);
    if (status == RLCST_OK)
        status = open_array(index, &tree->isa, "isa", false, check, error);
    if (status == RLCST_OK)
        status = open_array(index, &tree->lcp, "lcp", true, check, error);
    if (status == RLCST_OK && (!index->one_off || container_has(&index->file, "text")))
        status = text_section_attach(index, &tree->text, check, error);
    return status;
}

const index_kind kind_tree = {
    .name = "tree",
    .build = tree_build,
    .least_memory = tree_least_memory,
    .attach = attach,
    .verify = tree_verify,
    .extend = search_extend,
    .find = tree_find,
    .locate = search_locate,
    .locate_rows = tree_locate_rows,
    .extract = text_section_extract,
};

const rlcst_tree *rlcst_tree_of(const rlcst_index *index) {
    return index && index->kind == &kind_tree ? index->state : NULL;
}

const rlcst_index *rlcst_index_of(const rlcst_tree *tree) {
    return tree ? tree->index : NULL;
}

unsigned rlcst_tree_parts(const rlcst_tree *tree) {
    if (!tree)
        return 0;
    return (tree->sa.length ? RLCST_PART_SA : 0U) | (tree->isa.length ? RLCST_PART_ISA : 0U) |
           (tree->lcp.length ? RLCST_PART_LCP : 0U) | (tree->index->text ? RLCST_PART_TEXT : 0U);
}
