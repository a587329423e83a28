#include "support/variants/site.h"

#include "support/io/letters.h"

#include <inttypes.h>
#include <strings.h>

rlcst_status site_advance(site *at, reference *base, const vcf_file *file, rlcst_error *error) {
    const bcf1_t *record = file->record;
    const char *name = bcf_seqname(file->header, record);
    uint64_t number = name ? name_table_find(&base->names, name, strlen(name)) : RLCST_NONE;
    if (number == RLCST_NONE)
        return reference_fail_contig(base, name ? name : "", file->place, error);
    contig *on = &base->contigs[number];
    uint64_t position = (uint64_t)record->pos;
    if (position >= on->length)
        return FAIL_INPUT(error, file->place,
                          "%.*s:%" PRIu64 " lies outside that contig of the reference, which has %" PRIu64
                          " letters",
                          NAME_SHOWN, name, position + 1, on->length);
    if (on == at->on ? position < at->position : on->visited)
        return FAIL_INPUT(error, file->place,
                          "%.*s:%" PRIu64 " comes after %.*s:%" PRIu64
                          ", so the file is not sorted; 'bcftools sort' sorts it",
                          NAME_SHOWN, name, position + 1, NAME_SHOWN, at->name, at->position + 1);
    on->visited = true;
    *at = (site){on, name_table_get(&base->names, number), position,
                 record->rlen > 0 ? (uint64_t)record->rlen : 1};
    return RLCST_OK;
}

/* Callers of structural variants often write N for the letter before a symbolic allele or a breakend. */
static bool has_placeholder(const bcf1_t *record) {
    bool symbolic = record->n_allele > 1 && !strcmp(record->d.allele[0], "N");
    for (size_t i = 1; symbolic && i < record->n_allele; i++)
        symbolic = strpbrk(record->d.allele[i], "<[]");
    return symbolic;
}

rlcst_status site_check_ref(const site *at, reference *base, const vcf_file *file, rlcst_error *error) {
    enum { SHOWN = 40 };
    const char *ref = file->record->d.allele[0];
    size_t length = strlen(ref), room = at->on->length - at->position;
    bool agrees = length > 0 && length <= room;
    for (size_t done = 0, size; agrees && done < length; done += size) {
        size = min_u64(length - done, WINDOW_SIZE);
        const uint8_t *letters = reference_at(base, at->on, at->position + done, size);
        if (!letters)
            return job_status(base->letters.work, false, error);
        agrees = !strncasecmp(ref + done, (const char *)letters, size);
    }
    if (agrees || has_placeholder(file->record))
        return RLCST_OK;
    size_t shown = min_u64(min_u64(length, room), SHOWN);
    const uint8_t *letters = reference_at(base, at->on, at->position, shown);
    if (!letters)
        return job_status(base->letters.work, false, error);
    const char *more = length > SHOWN ? "..." : "";
    return FAIL_INPUT(error, file->place,
                      "REF is '%.*s%s' at %.*s:%" PRIu64
                      ", where the reference %.*s has '%.*s%s'; were the variants called against another?",
                      SHOWN, ref, more, NAME_SHOWN, at->name, at->position + 1, PATH_SHOWN, base->file,
                      (int)shown, (const char *)letters, more);
}
