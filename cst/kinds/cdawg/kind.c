/* The kind `cdawg`: the run-length BWT counts, the graph of cst/kinds/cdawg/cdawg.h locates, and the text
 * grammar extracts. */
#include "cst/index/text_section.h"
#include "cst/kinds/advice.h"
#include "cst/kinds/cdawg/cdawg.h"
#include "cst/kinds/derived.h"
#include "cst/search/search.h"
#include "cst/tree/tree.h"
#include "support/base/memory.h"

typedef struct cdawg_index {
    rlbwt bwt;
    text_grammar text;
    rlcst_cdawg graph;
    span section;
} cdawg_index;

static const derivation recipe = {"cdawg", .keeps_text = true, cdawg_build};

static rlcst_status build(rlcst_index *index, index_source *source, rlcst_error *error) {
    rlcst_status status = derived_build(index, source, &recipe, error);
    if (status == RLCST_OK)
        advise_on_graph(source->options, &source->runs, rlcst_size(index));
    return status;
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    cdawg_index *state = index->state = memory_zeroed(1, sizeof *state);
    if (!state)
        return fail_memory(error);
    state->section = container_section(&index->file, recipe.section);
    rlcst_status status = search_attach_bwt(index, &state->bwt, check, error);
    if (status == RLCST_OK)
        status = text_section_attach(index, &state->text, check, error);
    return status == RLCST_OK ? cdawg_open(&state->graph, index, state->section, check, error) : status;
}

static rlcst_status verify(const rlcst_index *index, job *work, rlcst_error *error) {
    return derived_verify(index, work, &recipe, ((const cdawg_index *)index->state)->section, error);
}

static rlcst_status locate(const rlcst_index *index, const uint8_t *pattern, size_t length,
                           rlcst_positions_fn found, void *context, rlcst_error *error) {
    rlcst_node rows = search_find(index, pattern, length);
    if (rows.lo == rows.hi)
        return RLCST_OK;
    return cdawg_locate(rlcst_cdawg_of(index), pattern, length, rows, found, context, error);
}

const index_kind kind_cdawg = {.name = "cdawg",
                               .build = build,
                               .least_memory = tree_least_memory,
                               .attach = attach,
                               .verify = verify,
                               .extend = search_extend,
                               .find = search_find,
                               .locate = locate,
                               .extract = text_section_extract};

const rlcst_cdawg *rlcst_cdawg_of(const rlcst_index *index) {
    return index && index->kind == &kind_cdawg ? &((const cdawg_index *)index->state)->graph : NULL;
}
