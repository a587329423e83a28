#include "support/variants/reference.h"

#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/io/letters.h"
#include "support/sequence/region.h"
#include "support/sequence/sequence_file.h"

#include <inttypes.h>
#include <stdio.h>

static rlcst_status read_contig(reference *base, sequence_file *file, buffer *chunk, rlcst_error *error) {
    size_t known = base->names.count;
    uint64_t number = name_table_add(&base->names, sequence_file_name(file), file->name.size);
    if (number == RLCST_NONE || !MEMORY_RESERVE(base->contigs, base->capacity, known + 1))
        return fail_memory(error);
    if (number < known)
        return FAIL_INPUT(error, file->place, "duplicate record name '%.*s'", NAME_SHOWN,
                          sequence_file_name(file));
    job *work = base->letters.work;
    uint64_t offset = base->letters.count;
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && file->in_record) {
        chunk->size = 0;
        status = sequence_file_letters(file, chunk, error);
        if (status == RLCST_OK)
            status = job_status(work, spill_append(&base->letters, chunk->bytes, chunk->size), error);
        if (status == RLCST_OK)
            status = job_progress(work, "reading the reference", base->letters.count, 0, error);
    }
    base->contigs[number] = (contig){offset, file->length, .end = file->length};
    return status;
}

static rlcst_status want_region(reference *base, const char *text, const warnings *sink, rlcst_error *error) {
    input_place place = {.file = base->file};
    rlcst_region region;
    rlcst_error cause;
    if (region_parse(&base->names, text, &region, &cause) != RLCST_OK)
        return FAIL_INPUT(error, place, "%s", cause.message);
    contig *on = &base->contigs[region.record];
    if (on->wanted)
        return FAIL(
            error, RLCST_ERROR_ARGUMENT,
            "region '%.*s': its contig already has one, and a haplotype has one record for each contig",
            NAME_SHOWN, text);
    if (region.start >= on->length)
        return FAIL_INPUT(error, place, "region '%.*s' starts past the contig's %" PRIu64 " letters",
                          NAME_SHOWN, text, on->length);
    if (region.end != RLCST_NONE && region.end > on->length)
        warn_at(sink, place, "region '%.*s' reaches past the contig's %" PRIu64 " letters", NAME_SHOWN, text,
                on->length);
    on->wanted = true;
    on->start = region.start;
    on->end = min_u64(region.end, on->length);
    return RLCST_OK;
}

rlcst_status reference_read(reference *base, const char *path, rlcst_strings regions, job *work,
                            const warnings *sink, rlcst_error *error) {
    *base = (reference){file_title(path), .letters = spill_make(work, 1)};
    sequence_file file;
    buffer chunk = {0};
    rlcst_status status = sequence_file_open(&file, path, RLCST_CONTENT_SEQUENCES, sink, error);
    while (status == RLCST_OK && (status = sequence_file_begin(&file, error)) == RLCST_OK && !file.ended)
        status = read_contig(base, &file, &chunk, error);
    sequence_file_close(&file);
    buffer_free(&chunk);
    if (status == RLCST_OK && !base->names.count)
        return FAIL_INPUT(error, (input_place){.file = base->file}, "the file is empty: it has no records");
    for (size_t i = 0; status == RLCST_OK && i < base->names.count; i++)
        base->contigs[i].wanted = !regions.count;
    for (size_t i = 0; status == RLCST_OK && i < regions.count; i++)
        status = want_region(base, regions.items[i], sink, error);
    return status;
}

rlcst_status reference_fail_contig(const reference *base, const char *name, input_place place,
                                   rlcst_error *error) {
    char other[NAME_SHOWN];
    bool prefixed = !strncmp(name, "chr", 3);
    snprintf(other, sizeof other, "%s%s", prefixed ? "" : "chr", prefixed ? name + 3 : name);
    bool has_other = name_table_find(&base->names, other, strlen(other)) != RLCST_NONE;
    return FAIL_INPUT(error, place, "the reference %.*s has no contig '%.*s'; %s '%.*s'%s", PATH_SHOWN,
                      base->file, NAME_SHOWN, name, has_other ? "it has" : "its first is", NAME_SHOWN,
                      has_other ? other : name_table_get(&base->names, 0),
                      has_other ? ", and 'bcftools annotate --rename-chrs' renames contigs" : "");
}

void reference_free(reference *base) {
    name_table_free(&base->names);
    free(base->contigs);
    spill_free(&base->letters);
}
