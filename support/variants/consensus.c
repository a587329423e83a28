#include "support/variants/consensus.h"

#include "support/io/letters.h"
#include "support/spill/stream.h"
#include "support/variants/allele.h"

enum { CHUNK_SIZE = 32 << 10 };

/* Its steps return false and leave the cause in `status`, or else in the job. */
typedef struct speller {
    panel *variants;
    const contig *on;
    const char *name;
    consensus_fn take;
    void *context;
    rlcst_status status;
    rlcst_error *error;

    uint64_t next;   /* the first letter of the reference that is neither copied nor replaced */
    bool lengthened; /* by the last allele */
    size_t size;
    uint8_t
        *chunk; /* a full one is passed on only when more comes, so the last letter can still be changed */
} speller;

static bool flush(speller *out) {
    out->status = out->take(out->context, out->chunk, out->size, out->error);
    out->size = 0;
    return out->status == RLCST_OK;
}

static uint8_t in_case(uint8_t letter, bool lower) {
    return is_letter(letter) ? (uint8_t)((letter & ~CASE_BIT) | (lower ? CASE_BIT : 0)) : letter;
}

/* Appends bytes [first, end) of a list. They keep their case if `lower` is NULL. */
static bool append(speller *out, window *view, const spill_list *list, uint64_t first, uint64_t end,
                   const bool *lower) {
    for (size_t size; first < end; first += size) {
        if (out->size == CHUNK_SIZE && !flush(out))
            return false;
        size = window_reach(view, first, min_u64(end - first, CHUNK_SIZE - out->size));
        const uint8_t *letters = window_at(view, list, first, size);
        if (!letters)
            return false;
        uint8_t *copy = memcpy(out->chunk + out->size, letters, size);
        for (size_t i = 0; lower && i < size; i++)
            copy[i] = in_case(copy[i], *lower);
        out->size += size;
    }
    return true;
}

static bool copy_reference(speller *out, uint64_t end) {
    reference *base = &out->variants->base;
    uint64_t first = out->next;
    out->next = end;
    return append(out, &base->view, &base->letters, out->on->offset + first, out->on->offset + end, NULL);
}

/* An insertion or deletion may hang on the last letter of the allele before, unless that one was longer than
 * its REF. Any other overlap is a conflict, which the earlier allele wins. */
static bool overlaps(const speller *out, const allele *change) {
    return change->position < out->next &&
           (change->position + 1 < out->next || !change->anchored || out->lengthened);
}

/* The allele's letters take the case of the one at its position, which is the last in the chunk. An anchor
 * leaves that letter alone, since an earlier allele may have set it. bcftools compares an insertion's anchor
 * with REF only after changing its case, so in soft-masked regions it does overwrite that letter, and so must
 * we. */
static bool put_letters(speller *out, const allele *change, uint64_t letters) {
    panel *variants = out->variants;
    const uint8_t *first = window_at(&variants->view, &variants->alleles, letters, 1);
    if (!first)
        return false;
    uint8_t *last = &out->chunk[out->size - 1];
    bool lower = is_letter(*last) && !is_upper(*last);
    uint8_t own = in_case(*first, lower);
    if (!change->anchored || (change->length > change->span && own != change->first_of_ref))
        *last = own;
    return append(out, &variants->view, &variants->alleles, letters + 1, letters + change->length, &lower);
}

static bool apply(speller *out, uint64_t offset) {
    panel *variants = out->variants;
    allele change;
    const uint8_t *stored = window_at(&variants->view, &variants->alleles, offset, sizeof change);
    if (!stored)
        return false;
    memcpy(&change, stored, sizeof change);
    if (overlaps(out, &change)) {
        if (change.kind != ALLELE_STAR)
            doubts_note(&variants->doubts, DOUBT_OVERLAPPING, out->name, change.position);
        return true;
    }
    if (change.kind == ALLELE_REFERENCE)
        return copy_reference(out, change.position + change.span);
    if (change.kind == ALLELE_STAR)
        doubts_note(&variants->doubts, DOUBT_LONE_STAR, out->name, change.position);
    bool ok = copy_reference(out, change.position + 1) &&
              (!change.length || put_letters(out, &change, offset + sizeof change));
    out->next = change.position + change.span;
    out->lengthened = change.length > change.span;
    return ok;
}

/* The number of calls that are less than `call`. */
static bool find_call(const spill_list *calls, uint64_t call, uint64_t *number) {
    *number = 0;
    for (uint64_t end = calls->count, found; *number < end;) {
        uint64_t middle = *number + (end - *number) / 2;
        if (!spill_read(calls, middle, 1, &found))
            return false;
        if (found < call)
            *number = middle + 1;
        else
            end = middle;
    }
    return true;
}

static bool apply_calls(speller *out, haplotype which) {
    const panel *variants = out->variants;
    uint64_t first, end;
    if (!find_call(&variants->calls, panel_call(variants, which, out->on->first_allele), &first) ||
        !find_call(&variants->calls, panel_call(variants, which, out->on->end_allele), &end))
        return false;
    spill_reader calls = spill_reader_open(&variants->calls, first, end, false);
    bool ok = true;
    for (const void *call; ok && (call = spill_next(&calls));)
        ok = apply(out, load_u64(call) - panel_call(variants, which, 0));
    return spill_reader_close(&calls) && ok;
}

rlcst_status consensus_spell(panel *variants, haplotype which, size_t contig_number, consensus_fn take,
                             void *context, rlcst_error *error) {
    uint8_t chunk[CHUNK_SIZE];
    const contig *on = &variants->base.contigs[contig_number];
    speller out = {variants, on,        name_table_get(&variants->base.names, contig_number),
                   take,     context,   RLCST_OK,
                   error,    on->start, .chunk = chunk};
    bool ok = (on->first_allele == on->end_allele || apply_calls(&out, which)) &&
              copy_reference(&out, on->end) && flush(&out);
    return out.status == RLCST_OK ? job_status(variants->calls.work, ok, error) : out.status;
}
