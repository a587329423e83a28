/* Opening, saving and describing an index. */
#include "cst/index/index.h"

#include "cst/records/collection.h"
#include "cst/search/search.h"
#include "support/base/memory.h"

static const index_kind *const kinds[RLCST_KIND_FM + 1] = {
    [RLCST_KIND_TREE] = &kind_tree,   [RLCST_KIND_RUNS] = &kind_runs, [RLCST_KIND_LZ] = &kind_lz,
    [RLCST_KIND_CDAWG] = &kind_cdawg, [RLCST_KIND_FM] = &kind_fm,
};

const index_kind *index_kind_of(uint64_t id) {
    return id < COUNT_OF(kinds) ? kinds[id] : NULL;
}

rlcst_status index_put_summary(rlcst_index *index, rlcst_error *error) {
    uint64_t fields[] = {index->kind_id, index->alphabet,  index->both_strands,
                         index->length,  index->run_count, index->segment_count};
    buffer out = {0};
    buffer_append(&out, fields, sizeof fields);
    return container_add(&index->file, "summary", &out, error);
}

static rlcst_status read_summary(rlcst_index *index, rlcst_error *error) {
    span in = container_section(&index->file, "summary");
    uint64_t kind = span_u64(&in), alphabet = span_u64(&in), both_strands = span_u64(&in);
    index->length = span_u64(&in);
    index->run_count = span_u64(&in);
    index->segment_count = span_u64(&in);
    if (in.failed)
        return fail_damaged(error, "summary", "it is missing or cut short");
    if (!index_kind_of(kind) || alphabet > RLCST_ALPHABET_BYTES)
        return FAIL(error, RLCST_ERROR_TOO_NEW,
                    "the index has a kind or an alphabet from a release newer than %s", RLCST_VERSION);
    if (alphabet == RLCST_ALPHABET_AUTO || both_strands > 1 || index->length > RUNS_MAX_LENGTH ||
        index->segment_count == 0 || index->segment_count > index->length / 2 ||
        index->run_count <= index->segment_count || index->run_count > index->length)
        return fail_damaged(error, "summary", "its counts are impossible");
    index->kind_id = (rlcst_kind)kind;
    index->kind = index_kind_of(kind);
    index->alphabet = (rlcst_alphabet)alphabet;
    index->both_strands = both_strands;
    return RLCST_OK;
}

/* Opens the parts in a container that has been read. */
static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    rlcst_status status = check ? container_check_sums(&index->file, error) : RLCST_OK;
    if (status == RLCST_OK)
        status = read_summary(index, error);
    if (status == RLCST_OK)
        status = collection_open(index, container_section(&index->file, "records"), &index->records, error);
    if (status == RLCST_OK)
        status = index->kind->attach(index, check, error);
    if (status == RLCST_OK)
        status = search_sections_attach(index, check, error);
    return status == RLCST_OK ? container_check_claimed(&index->file, error) : status;
}

rlcst_status index_hand_over(rlcst_status status, rlcst_index *made, rlcst_index **index) {
    if (status != RLCST_OK)
        rlcst_close(made);
    *index = status == RLCST_OK ? made : NULL;
    return status;
}

rlcst_status rlcst_open_with(const char *path, unsigned flags, rlcst_index **index, rlcst_error *error) {
    *index = NULL;
    if (!path || flags & ~(unsigned)(RLCST_OPEN_COPY | RLCST_OPEN_UNSAFE_SKIP_CHECKS))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "cannot open an index: %s",
                    path ? "unknown flag" : "no path");
    rlcst_index *opened = memory_zeroed(1, sizeof *opened);
    rlcst_status status = opened ? container_read_file(&opened->file, path, flags & RLCST_OPEN_COPY, error)
                                 : fail_memory(error);
    if (status == RLCST_OK)
        status = attach(opened, !(flags & RLCST_OPEN_UNSAFE_SKIP_CHECKS), error);
    if (status != RLCST_OK && status != RLCST_ERROR_IO)
        error_prefix(error, path);
    return index_hand_over(status, opened, index);
}

rlcst_status rlcst_open(const char *path, rlcst_index **index, rlcst_error *error) {
    return rlcst_open_with(path, 0, index, error);
}

rlcst_status rlcst_open_memory(const void *bytes, size_t size, rlcst_index **index, rlcst_error *error) {
    rlcst_index *opened = memory_zeroed(1, sizeof *opened);
    rlcst_status status =
        opened ? container_read_memory(&opened->file, bytes, size, error) : fail_memory(error);
    if (status == RLCST_OK)
        status = attach(opened, true, error);
    return index_hand_over(status, opened, index);
}

void rlcst_close(rlcst_index *index) {
    if (!index)
        return;
    free(index->state);
    if (!index->borrows_records)
        collection_free(index->records);
    container_free(&index->file);
    free(index);
}

bool rlcst_is_index_file(const char *path) {
    return path && container_is_file(path);
}

rlcst_status rlcst_save(const rlcst_index *index, const char *path, rlcst_error *error) {
    if (!path)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "cannot save an index: no path");
    if (index->one_off)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "%s: an index built for a one-off job cannot be saved",
                    path);
    return container_write(&index->file, path, error);
}

rlcst_status rlcst_verify(const rlcst_index *index, unsigned threads, rlcst_error *error) {
    if (index->one_off)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "an index built for a one-off job cannot be verified");
    /* The index may have been built here or opened without checks, so a second view of it is opened with
     * them. */
    rlcst_index view = {.file = index->file};
    rlcst_status status = attach(&view, true, error);
    job work;
    job_init(&work, threads);
    if (status == RLCST_OK)
        status = view.kind->verify(&view, &work, error);
    if (status == RLCST_OK)
        status = search_sections_verify(&view, &work, error);
    free(view.state);
    collection_free(view.records);
    return status;
}

uint64_t rlcst_length(const rlcst_index *index) {
    return index->length;
}

uint64_t rlcst_run_count(const rlcst_index *index) {
    return index->run_count;
}

uint64_t rlcst_segment_count(const rlcst_index *index) {
    return index->segment_count;
}

rlcst_kind rlcst_kind_of(const rlcst_index *index) {
    return index->kind_id;
}

rlcst_alphabet rlcst_alphabet_of(const rlcst_index *index) {
    return index->alphabet;
}

const char *rlcst_kind_name(rlcst_kind kind) {
    const index_kind *known = index_kind_of(kind);
    return known ? known->name : NULL;
}

bool rlcst_has_both_strands(const rlcst_index *index) {
    return index->both_strands;
}

uint64_t rlcst_size(const rlcst_index *index) {
    return container_size(&index->file);
}

uint64_t rlcst_section_count(const rlcst_index *index) {
    return index->file.count;
}

const char *rlcst_section_name(const rlcst_index *index, uint64_t number) {
    return number < index->file.count ? index->file.sections[number].name : NULL;
}

uint64_t rlcst_section_size(const rlcst_index *index, uint64_t number) {
    return number < index->file.count ? index->file.sections[number].size : RLCST_NONE;
}
