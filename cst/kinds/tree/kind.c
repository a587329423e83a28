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
        status = part_open(&tree->sa, &index->file, "sa", index->length, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_ISA))
        status = part_open(&tree->isa, &index->file, "isa", index->length, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_LCP))
        status = part_open(&tree->lcp, &index->file, "lcp", index->length, check, error);
    if (status == RLCST_OK && index_has(index, RLCST_PART_TEXT))
        status = sections_attach_text(index, check, error);
    return status;
}

const index_kind kind_tree = {
    .name = "tree",
    .has_prefixes = true,
    .may_be_bidirectional = true,
    .parses = true,
    .build = tree_build,
    .verify = tree_verify,
    .least_memory = tree_least_memory,
    .attach = attach,
    .find = tree_find,
    .locate = tree_locate,
    .extract = sections_extract,
};
