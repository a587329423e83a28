/* The suffix tree as a kind of index. */
#include "cst/index/sections.h"
#include "cst/kinds/tree/build.h"
#include "cst/kinds/tree/verify.h"
#include "cst/parts/open.h"
#include "cst/tree/tree.h"
#include "support/base/memory.h"

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_tree *tree = index->state = memory_zeroed(1, sizeof *tree);
    if (!tree)
        return fail_memory(error);
    tree->index = index;
    tree->bwt = &index->bwt;
    tree->length = index->length;
    rlcst_status status = sections_attach_bwt(index, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_SA))
        status = part_open(&tree->sa, &index->file, "sa", tree->bwt, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_ISA))
        status = part_open(&tree->isa, &index->file, "isa", tree->bwt, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_LCP))
        status = part_open(&tree->lcp, &index->file, "lcp", tree->bwt, check, error);
    if (status != RLCST_OK || !index_has(index, RLCST_PART_TEXT))
        return status;
    if (container_version(&index->file, "text") != FORM_IMPLIED)
        return sections_attach_text(index, check, error);
    return container_version(&index->file, "isa") == FORM_SAMPLES
               ? RLCST_OK
               : fail_damaged(error, "text", "it is implied by samples that are not there");
}

static void extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    const rlcst_tree *tree = index->state;
    if (index->text.length)
        text_extract(&index->text, position, length, letters);
    else
        walk_extract(&tree->isa.form.walks.samples, tree->bwt, position, length, letters);
}

const index_kind kind_tree = {
    .name = "tree",
    .has_prefixes = true,
    .may_be_bidirectional = true,
    .build = tree_build,
    .verify = tree_verify,
    .least_memory = tree_least_memory,
    .attach = attach,
    .find = tree_find,
    .locate = tree_locate,
    .extract = extract,
};
