/* The suffix tree as a kind of index. */
#include "cst/index/sections.h"
#include "cst/kinds/tree/build.h"
#include "cst/kinds/tree/verify.h"
#include "cst/parts/open.h"
#include "cst/tree/tree.h"
#include "support/base/memory.h"

static rlcst_status attach_text(rlcst_index *index, bool check, rlcst_error *error) {
    if (container_version(&index->file, "text") != FORM_IMPLIED)
        return sections_attach_text(index, check, error);
    if (container_version(&index->file, "isa") != FORM_SAMPLES)
        return fail_damaged(error, "text", "it is implied by samples that are not there");
    return RLCST_OK;
}

typedef struct attaching {
    rlcst_index *index;
    bool check;
} attaching;

/* The slowest to check come first, so that the threads end together. */
static const unsigned parts_in_order[] = {RLCST_PART_LCP, RLCST_PART_SA, RLCST_PART_ISA, INDEX_BWT,
                                          RLCST_PART_TEXT};

static rlcst_status attach_part(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const attaching *how = context;
    rlcst_index *index = how->index;
    rlcst_tree *tree = index->state;
    if (!index_has(index, parts_in_order[task]))
        return RLCST_OK;
    switch (parts_in_order[task]) {
    case RLCST_PART_LCP:
        return part_open(&tree->lcp, &index->file, "lcp", tree->bwt, tree->length, how->check, error);
    case RLCST_PART_SA:
        return part_open(&tree->sa, &index->file, "sa", tree->bwt, tree->length, how->check, error);
    case RLCST_PART_ISA:
        return part_open(&tree->isa, &index->file, "isa", tree->bwt, tree->length, how->check, error);
    case INDEX_BWT:
        return sections_attach_bwt(index, how->check, error);
    default:
        return attach_text(index, how->check, error);
    }
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    /* Filling the top reads all over the BWT, which a build that keeps it on disk cannot afford. */
    bool has_top = index_has(index, RLCST_PART_LCP) && !container_mapping(&index->file, "bwt").size;
    size_t top_strings = has_top ? top_capacity(index->run_count) : 1;
    rlcst_tree *tree = index->state = memory_zeroed(1, sizeof *tree + top_strings * sizeof(rlcst_node));
    if (!tree)
        return fail_memory(error);
    tree->index = index;
    tree->bwt = &index->bwt;
    tree->length = index->length;
    tree->wide_rows = 8 * (index->length / index->run_count);
    job work;
    job_init(&work, (unsigned)max_u64(index->checking_threads, 1));
    rlcst_status status = job_run(&work, work.threads, COUNT_OF(parts_in_order), attach_part,
                                  &(attaching){index, check}, error);
    if (status == RLCST_OK)
        tree->top = top_make(tree->bwt, tree->top_rows, top_strings);
    return status;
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
    .sections = 5,
    .attach = attach,
    .find = tree_find,
    .locate = tree_locate,
    .extract = extract,
};
