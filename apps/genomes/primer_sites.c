#include "apps/genomes/primer_sites.h"

#include "support/base/sort.h"
#include "support/sequence/alphabet.h"

#include <stdlib.h>

enum { ALWAYS_LISTED = 1 << 12, LETTERS_PER_LISTED_SITE = 1 << 10 };

static uint64_t most_listed(const rlcst_index *index) {
    return max_u64(ALWAYS_LISTED, rlcst_length(index) / LETTERS_PER_LISTED_SITE);
}

uint64_t primer_sites_bytes(const rlcst_index *index) {
    return 2 * most_listed(index) * sizeof(primer_site);
}

static void add_site(buffer *sites, uint64_t record, uint64_t start, unsigned mismatches) {
    buffer_append(sites, &(primer_site){record, start & (UINT64_MAX >> 8), (uint8_t)mismatches},
                  sizeof(primer_site));
}

static int list_hit(void *context, const rlcst_hit *hit) {
    primer_sites *sites = context;
    add_site(&sites->listed[hit->place.reverse], hit->place.record, hit->place.offset, hit->mismatches);
    return site_count(&sites->listed[0]) + site_count(&sites->listed[1]) > most_listed(sites->index);
}

static int compare_sites(const void *first, const void *second) {
    const primer_site *a = first, *b = second;
    return a->record != b->record ? order_of(a->record, b->record) : order_of(a->start, b->start);
}

rlcst_status primer_sites_find(primer_sites *sites, const rlcst_index *index, rlcst_pattern primer,
                               const rlcst_amplicon_options *options, rlcst_error *error) {
    sites->index = index;
    sites->primer = primer;
    rlcst_hit_options *search = &sites->options;
    *search = (rlcst_hit_options)RLCST_HIT_OPTIONS_INIT;
    search->both_strands = search->degenerate = true;
    search->circular = options->circular;
    search->mismatches = options->mismatches;
    search->core_length = min_u64(options->exact_end, primer.length);
    search->core_offset = primer.length - search->core_length;

    sites->listed[0].size = sites->listed[1].size = 0;
    rlcst_error cause;
    rlcst_status status = rlcst_locate_hits(index, &primer, 1, search, list_hit, sites, &cause);
    if (status != RLCST_OK && status != RLCST_STOPPED)
        return FAIL(error, status, "%s", cause.message);
    sites->is_listed = status == RLCST_OK;
    for (buffer *list = sites->listed; list < sites->listed + 2; list++) {
        if (list->failed)
            return fail_memory(error);
        if (sites->is_listed && list->size > 0)
            qsort(list->bytes, site_count(list), sizeof(primer_site), compare_sites);
    }
    return RLCST_OK;
}

void primer_sites_free(primer_sites *sites) {
    buffer_free(&sites->listed[0]);
    buffer_free(&sites->listed[1]);
    buffer_free(&sites->letters);
}

/* The number of the first site at or after a place. */
static size_t seek_site(const buffer *list, uint64_t record, uint64_t start) {
    size_t first = 0;
    for (size_t end = site_count(list); first < end;) {
        size_t middle = first + (end - first) / 2;
        const primer_site *site = site_at(list, middle);
        if (site->record < record || (site->record == record && site->start < start))
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

uint64_t primer_sites_next_record(const primer_sites *sites, bool reverse, uint64_t record) {
    if (!sites->is_listed)
        return record < rlcst_record_count(sites->index) ? record : RLCST_NONE;
    const buffer *list = &sites->listed[reverse];
    size_t next = seek_site(list, record, 0);
    return next < site_count(list) ? site_at(list, next)->record : RLCST_NONE;
}

static void copy_listed(const buffer *list, rlcst_region region, uint64_t shift, buffer *found) {
    size_t end = seek_site(list, region.record, region.end);
    for (size_t i = seek_site(list, region.record, region.start); i < end; i++)
        add_site(found, region.record, site_at(list, i)->start + shift, site_at(list, i)->mismatches);
}

static unsigned bases_of(char code) {
    return alphabet_bases((uint8_t)alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)code));
}

/* The mismatches of the primer with the letters of a site, from its 3' end; too many if they are no site. */
static unsigned compare_primer(const primer_sites *sites, bool reverse, const uint8_t *letters) {
    size_t length = sites->primer.length;
    unsigned mismatches = 0, most = sites->options.mismatches;
    for (size_t place = length; place-- > 0 && mismatches <= most;) {
        int base = alphabet_fold(RLCST_ALPHABET_DNA, letters[reverse ? length - 1 - place : place]);
        if (base == RLCST_NO_LETTER)
            return most + 1;
        base = reverse ? alphabet_complement((uint8_t)base) : base;
        if (!(bases_of(sites->primer.letters[place]) & alphabet_bases((uint8_t)base)))
            mismatches += place >= sites->options.core_offset ? most + 1 : 1;
    }
    return mismatches;
}

/* The primer is no longer than the record. */
static rlcst_status scan_region(primer_sites *sites, bool reverse, rlcst_region region, uint64_t shift,
                                buffer *found, rlcst_error *error) {
    uint64_t length = rlcst_record_length(sites->index, region.record),
             end = region.end + sites->primer.length - 1;
    uint64_t within = min_u64(end, length) - region.start,
             around = sites->options.circular && end > length ? end - length : 0;
    sites->letters.size = 0;
    uint8_t *letters = buffer_extend(&sites->letters, within + around);
    if (!letters)
        return fail_memory(error);
    rlcst_status status =
        rlcst_extract(sites->index, region.record, region.start, within, (char *)letters, error);
    if (status == RLCST_OK)
        status = rlcst_extract(sites->index, region.record, 0, around, (char *)letters + within, error);
    for (uint64_t i = 0; status == RLCST_OK && i + sites->primer.length <= within + around; i++) {
        unsigned mismatches = compare_primer(sites, reverse, letters + i);
        if (mismatches <= sites->options.mismatches)
            add_site(found, region.record, region.start + i + shift, mismatches);
    }
    return status;
}

rlcst_status primer_sites_in(primer_sites *sites, bool reverse, rlcst_region region, buffer *found,
                             rlcst_error *error) {
    uint64_t length = rlcst_record_length(sites->index, region.record);
    rlcst_status status = RLCST_OK;
    for (uint64_t shift = 0; status == RLCST_OK && shift < region.end && sites->primer.length <= length;
         shift += length) {
        rlcst_region turn = {region.record, max_u64(region.start, shift) - shift,
                             min_u64(region.end - shift, length)};
        if (sites->is_listed)
            copy_listed(&sites->listed[reverse], turn, shift, found);
        else if (turn.start < turn.end)
            status = scan_region(sites, reverse, turn, shift, found, error);
    }
    return status == RLCST_OK && found->failed ? fail_memory(error) : status;
}
