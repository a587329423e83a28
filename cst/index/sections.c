#include "cst/index/sections.h"

static rlcst_status open_bwt(rlcst_index *index, const char *name, bwt_view *bwt, bool check,
                             rlcst_error *error) {
    span in = container_section(&index->file, name);
    bwt->is_packed = container_version(&index->file, name) == FORM_PACKED;
    if (bwt->is_packed && index->kind_id != RLCST_KIND_TREE)
        return fail_damaged(error, name, "only a tree can have it packed");
    if (bwt->is_packed) {
        packed_bwt_take(&bwt->packed, &in, index->length, index->segment_count, check);
        packed_bwt_take_cycle(&bwt->packed, &in, check);
    }
    if (bwt->is_packed ? in.failed : !rlbwt_open(&bwt->runs, in, check))
        return fail_damaged(error, name, "its sizes or its runs do not add up");
    if (bwt->column.length != index->length || bwt->column.segments != index->segment_count)
        return fail_damaged(error, name, "it does not match the summary");
    return RLCST_OK;
}

rlcst_status sections_attach_bwt(rlcst_index *index, bool check, rlcst_error *error) {
    return open_bwt(index, "bwt", &index->bwt, check, error);
}

rlcst_status sections_attach_search(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    if (index->kind->has_prefixes)
        status = prefix_table_open(&index->prefixes, &index->bwt, container_section(&index->file, "prefixes"),
                                   error);

    if (status != RLCST_OK || !index->kind->may_be_bidirectional ||
        !container_version(&index->file, "reversed"))
        return status;
    index->bidirectional = true;
    status = open_bwt(index, "reversed", &index->reversed, check, error);
    const first_column *own = &index->bwt.column, *other = &index->reversed.column;
    if (status == RLCST_OK && (memcmp(other->codes, own->codes, sizeof own->codes) != 0 ||
                               memcmp(other->first_rows, own->first_rows, sizeof own->first_rows) != 0))
        return fail_damaged(error, "reversed", "its letters are not those of the text");
    return status;
}

rlcst_status sections_attach_text(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_status status =
        text_grammar_open(&index->text, container_section(&index->file, "text"), check, error);
    if (status == RLCST_OK && index->text.length != index->length - 1)
        return fail_damaged(error, "text", "it does not match the summary");
    return status;
}

void sections_extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    text_extract(&index->text, position, length, letters);
}
