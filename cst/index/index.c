/* Beginning, saving, describing and closing an index. */
#include "cst/index/index.h"

#include "support/base/memory.h"
#include "support/base/system.h"

rlcst_status index_require(const rlcst_index *index, unsigned parts, rlcst_error *error) {
    /* In the order of the flags. */
    static const char *const lacks[] = {"this one-off index was built without its suffix array",
                                        "this one-off index was built without its inverse suffix array",
                                        "this one-off index was built without its LCP array",
                                        "this index was built without its text",
                                        "an index of records alone cannot be searched",
                                        "an index built for a one-off job cannot be saved or verified"};
    unsigned missing = parts & ~index->parts;
    return missing ? FAIL(error, RLCST_ERROR_UNSUPPORTED, "%s", lacks[highest_bit(missing)]) : RLCST_OK;
}

rlcst_status index_source_take_runs(index_source *source, rlcst_error *error) {
    rlcst_status status =
        source->stored.items.count ? RLCST_OK : sorted_text_run_store(source->sorted, &source->stored, error);
    spill_set_rank(&source->stored.items, SPILL_IDLE);
    return status;
}

bool index_add_section(rlcst_index *index, const index_source *source, const char *name, uint32_t version,
                       spill_list *bytes) {
    return container_add_list(&index->file, source->writer, name, version, bytes);
}

bool index_copy_section(rlcst_index *index, const index_source *source, const char *name,
                        const rlcst_index *from, const char *old_name) {
    enum { PIECE = 1 << 20 };
    span in = container_section(&from->file, old_name), mapped = container_mapping(&from->file, old_name);
    spill_list bytes = spill_make(source->work, 1);
    bool ok = true;
    for (size_t done = 0; ok && done < in.size; done += PIECE) {
        ok = spill_append(&bytes, in.bytes + done, min_u64(in.size - done, PIECE));
        system_drop_pages(mapped.bytes, mapped.size);
    }
    ok = ok && index_add_section(index, source, name, container_version(&from->file, old_name), &bytes);
    spill_free(&bytes);
    return ok;
}

rlcst_status index_attach_records(rlcst_index *index, rlcst_error *error) {
    return collection_open(container_section(&index->file, "records"), index->length, index->segment_count,
                           index->both_strands, &index->records, error);
}

rlcst_status index_begin(const index_kind *kind, const index_source *source, buffer *records,
                         const rlcst_index *host, rlcst_index **begun, rlcst_error *error) {
    rlcst_index *index = *begun = memory_zeroed(1, sizeof *index);
    if (!index)
        return fail_memory(error);
    index->kind = kind;
    index->parts = source->parts;
    unsigned speed = source->options->speed ? source->options->speed : DEFAULT_SPEED;
    uint64_t summary[] = {index->kind_id = source->options->kind,
                          index->alphabet = source->options->alphabet,
                          index->both_strands = source->options->both_strands,
                          index->length = source->runs.length,
                          index->run_count = source->runs.count,
                          index->segment_count = source->runs.segments,
                          index->speed = source->options->kind == RLCST_KIND_TREE ? speed : 0,
                          (index->qualified = source->qualified) ? NAMING_QUALIFIED : NAMING_AS_THEY_CAME};
    if (!records) {
        index->records = host->records;
        index->borrows_records = true;
        return RLCST_OK;
    }
    buffer out = {0};
    buffer_append(&out, summary, sizeof summary);
    rlcst_status status = container_add(&index->file, "summary", 1, &out, error);
    if (status == RLCST_OK)
        status = container_add(&index->file, "records", 1, records, error);
    return status == RLCST_OK ? index_attach_records(index, error) : status;
}

rlcst_status index_hand_over(rlcst_status status, rlcst_index *made, rlcst_index **index) {
    if (status != RLCST_OK)
        rlcst_close(made);
    *index = status == RLCST_OK ? made : NULL;
    return status;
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
    rlcst_status status = index_require(index, INDEX_WHOLE, error);
    if (status != RLCST_OK)
        error_prefix(error, path);
    return status == RLCST_OK ? container_write(&index->file, path, error) : status;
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
