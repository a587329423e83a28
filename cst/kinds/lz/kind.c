/* Opening an index of the kind `lz`, and telling its variant. */
#include "cst/index/sections.h"
#include "cst/kinds/lz/lz.h"
#include "support/base/memory.h"

/* Reads the head of the section, and returns the rest. */
static span take_head(const rlcst_index *index, uint64_t *skip, bool *has_borders) {
    span in = container_section(&index->file, "lz");
    bool has_head = container_version(&index->file, "lz") == LZ_VERSION_WITH_HEAD;
    *skip = has_head ? span_u64(&in) : RLCST_LZ_DEFAULT_SKIP;
    uint64_t borders = has_head ? span_u64(&in) : 0;
    *has_borders = borders;
    if (*skip > RLCST_LZ_MAX_SKIP || borders > 1)
        in.failed = true;
    return in;
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    lz_state *state = index->state = memory_zeroed(1, sizeof *state);
    if (!state)
        return fail_memory(error);
    uint64_t skip;
    span in = take_head(index, &skip, &state->has_borders);
    lz_phrases_take(&state->phrases, &in, index->length, skip, check);
    if (in.failed)
        return fail_damaged(error, "lz", "its phrases are no parse of the text");
    if (state->has_borders)
        lz_borders_take(&state->borders, &in, &state->phrases, check);
    if (in.failed)
        return fail_damaged(error, "lz", "its grid does not fit its phrases");
    return sections_attach_bwt(index, check, error);
}

static void extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    const lz_state *state = index->state;
    lz_phrases_extract(&state->phrases, index->bwt.column.letters, position, length, letters);
}

const index_kind kind_lz = {
    .name = "lz",
    .has_prefixes = true,
    .may_be_bidirectional = true,
    .derive = lz_derive,
    .sections = 2,
    .attach = attach,
    .locate = lz_locate,
    .extract = extract,
};

/* These two read the file, so they also answer for an index of which only the records are open. */
rlcst_lz_variant rlcst_lz_variant_of(const rlcst_index *index) {
    uint64_t skip;
    bool has_borders;
    if (index->kind != &kind_lz || take_head(index, &skip, &has_borders).failed)
        return RLCST_LZ_AUTO;
    if (!has_borders)
        return RLCST_LZ_LIGHT;
    return container_version(&index->file, "reversed") ? RLCST_LZ_FULL : RLCST_LZ_BIDIRECTIONAL;
}

unsigned rlcst_lz_skip_of(const rlcst_index *index) {
    uint64_t skip;
    bool has_borders;
    return index->kind != &kind_lz || take_head(index, &skip, &has_borders).failed ? 0 : (unsigned)skip;
}

const char *rlcst_lz_variant_name(rlcst_lz_variant variant) {
    static const char *const names[] = {NULL, "light", "full", "bidirectional"};
    return (unsigned)variant < COUNT_OF(names) ? names[variant] : NULL;
}
