/* The kind `cdawg`: the run-length BWT counts, the graph of cst/kinds/cdawg/cdawg.h locates, and the text
 * grammar extracts. */
#include "cst/index/sections.h"
#include "cst/kinds/cdawg/cdawg.h"
#include "support/base/memory.h"

static rlcst_status derive(derivation *made, rlcst_error *error) {
    made->version = 1;
    return cdawg_build(made->tree, made->work, &made->bytes, error);
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_cdawg *graph = index->state = memory_zeroed(1, sizeof *graph);
    rlcst_status status = graph ? sections_attach_bwt(index, check, error) : fail_memory(error);
    if (status == RLCST_OK)
        status = sections_attach_text(index, check, error);
    return status == RLCST_OK
               ? cdawg_open(graph, index, container_section(&index->file, "cdawg"), check, error)
               : status;
}

static rlcst_status locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                           void *context, rlcst_error *error) {
    return cdawg_locate(index->state, pattern.letters, pattern.length, pattern.rows, found, context, error);
}

const index_kind kind_cdawg = {
    .name = "cdawg",
    .has_prefixes = true,
    .derive = derive,
    .keeps_text = true,
    .sections = 3,
    .attach = attach,
    .locate = locate,
    .extract = sections_extract,
};

const rlcst_cdawg *rlcst_cdawg_of(const rlcst_index *index) {
    return index && index->kind == &kind_cdawg ? index->state : NULL;
}
