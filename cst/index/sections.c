/* The sections that backward search reads: "bwt", "prefixes" and "reversed". */
#include "cst/index/reread.h"
#include "cst/search/search.h"
#include "support/base/memory.h"

static rlcst_status add_reversed(rlcst_index *index, job *work, rlcst_error *error) {
    run_list runs;
    buffer out = {0};
    work->held += rlcst_size(index);
    rlcst_status status = text_runs(index, true, work, &runs, error);
    if (status == RLCST_OK)
        status = rlbwt_build(&runs, &out, error);
    free(runs.items);
    if (status == RLCST_OK)
        status = container_add(&index->file, "reversed", &out, error);
    buffer_free(&out);
    return status;
}

rlcst_status search_attach_bwt(rlcst_index *index, rlbwt *bwt, bool check, rlcst_error *error) {
    rlcst_status status = rlbwt_open(bwt, container_section(&index->file, "bwt"), check, error);
    if (status != RLCST_OK)
        return status;
    if (bwt->length != index->length || bwt->segments != index->segment_count)
        return fail_damaged(error, "bwt", "it does not match the summary");
    index->bwt = bwt;
    return RLCST_OK;
}

rlcst_status search_sections_build(rlcst_index *index, bool bidirectional, job *work, rlcst_error *error) {
    if (!index->bwt)
        return RLCST_OK;
    buffer out = {0};
    rlcst_status status = prefix_table_build(index->bwt, index->run_count, &out, error);
    if (status == RLCST_OK)
        status = container_add(&index->file, "prefixes", &out, error);
    buffer_free(&out);
    if (status == RLCST_OK && bidirectional)
        status = add_reversed(index, work, error);
    return status == RLCST_OK ? search_sections_attach(index, false, error) : status;
}

rlcst_status search_sections_attach(rlcst_index *index, bool check, rlcst_error *error) {
    const rlbwt *bwt = index->bwt;
    if (!bwt)
        return RLCST_OK;
    rlcst_status status =
        prefix_table_open(&index->prefixes, bwt, container_section(&index->file, "prefixes"), error);
    if (status != RLCST_OK || !index->kind->locate_rows || !container_has(&index->file, "reversed"))
        return status;
    rlbwt *reversed = &index->reversed;
    if (rlbwt_open(reversed, container_section(&index->file, "reversed"), check, NULL) != RLCST_OK)
        return fail_damaged(error, "reversed", "it is no run-length BWT");
    if (memcmp(reversed->codes, bwt->codes, sizeof bwt->codes) != 0 ||
        memcmp(reversed->first_rows, bwt->first_rows, sizeof bwt->first_rows) != 0)
        return fail_damaged(error, "reversed", "its letters are not those of the text");
    index->bidirectional = true;
    return RLCST_OK;
}

/* The table follows from the BWT, so it is built again and compared. */
static rlcst_status verify_prefixes(const rlcst_index *index, rlcst_error *error) {
    buffer out = {0};
    prefix_table fresh;
    const prefix_table *stored = &index->prefixes;
    rlcst_status status = prefix_table_build(index->bwt, index->run_count, &out, error);
    if (status == RLCST_OK)
        status = prefix_table_open(&fresh, index->bwt, span_of(&out), error);
    if (status == RLCST_OK &&
        (fresh.depth != stored->depth || fresh.gap_bits != stored->gap_bits ||
         memcmp(fresh.entries, stored->entries, (size_t)(out.bytes + out.size - fresh.entries)) != 0))
        status = fail_damaged(error, "prefixes", "it does not agree with the BWT");
    buffer_free(&out);
    return status;
}

rlcst_status search_sections_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    rlcst_status status = index->bwt ? verify_prefixes(index, error) : RLCST_OK;
    if (status == RLCST_OK && index->bidirectional)
        status = verify_spelling(index, &index->reversed, true, work, error);
    return status;
}
