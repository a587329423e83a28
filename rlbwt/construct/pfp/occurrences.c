/* A phrase run ends at the end of a bucket even if the next row has the same phrase. Nothing that follows
 * needs them to be maximal. */
#include "rlbwt/construct/pfp/occurrences.h"

#include "support/spill/stream.h"

typedef struct found_run {
    phrase_run occurrences;
    uint64_t entry;
} found_run;

typedef struct search {
    const ranked_parse *ranked;
    const pfp_entries *entries;
    spill_list found; /* in row order */
} search;

static bool find_phrase_runs(void *context, const sorted_bucket *bucket, buffer *results) {
    const search *all = context;
    const packed_text *parse = &all->ranked->parse;
    const suffix *rows = bucket->suffixes;
    for (size_t row = 0, end; row < bucket->count; row = end) {
        uint64_t symbol = packed_text_before(parse, rows[row].position),
                 entry = all->entries->by_symbol[symbol];
        end = row + 1;
        if (symbol == 0)
            continue;
        while (end < bucket->count && packed_text_before(parse, rows[end].position) == symbol &&
               !all->entries->items[entry].opens)
            end++;
        pfp_place first = ranked_parse_place(all->ranked, rows[row].position);
        pfp_place last = end - row > 1 ? ranked_parse_place(all->ranked, rows[end - 1].position) : first;
        found_run next = {{bucket->first_row + row, end - row, first, last}, entry};
        buffer_append(results, &next, sizeof next);
    }
    return true;
}

static bool keep_phrase_runs(void *context, span results) {
    search *all = context;
    return spill_append(&all->found, results.bytes, results.size / sizeof(found_run));
}

/* Leaves in each entry where its phrase runs start, but one entry late: placing them moves that into place.
 */
static bool count_phrase_runs(const search *all) {
    pfp_entry *entries = all->entries->items;
    spill_reader in = spill_reader_open(&all->found, 0, all->found.count, false);
    for (const found_run *next; (next = spill_next(&in));) {
        entries[next->entry + 1].first_phrase_run++;
        entries[next->entry + 1].occurrences_before += next->occurrences.count;
    }
    for (uint64_t i = 1, before = 0; i <= all->entries->count; i++) {
        before += entries[i].first_phrase_run;
        entries[i].first_phrase_run = before - entries[i].first_phrase_run;
        entries[i].occurrences_before += entries[i - 1].occurrences_before;
    }
    return spill_reader_close(&in);
}

static bool place_phrase_runs(const search *all, pages *memory) {
    phrase_run *placed = pages_create(memory, all->found.work, all->found.count, sizeof *placed);
    if (!placed)
        return false;
    spill_reader in = spill_reader_open(&all->found, 0, all->found.count, true);
    for (const found_run *next; (next = spill_next(&in));)
        placed[all->entries->items[next->entry + 1].first_phrase_run++] = next->occurrences;
    return spill_reader_close(&in);
}

bool pfp_occurrences_find(const ranked_parse *ranked, const pfp_entries *entries, sort_tuning tuning,
                          job *work, pages *phrase_runs) {
    search all = {ranked, entries, spill_make(work, sizeof(found_run))};
    suffix_sink sink = {find_phrase_runs, keep_phrase_runs, &all, "sorting the parse", NULL};
    bool ok = suffix_sort(&ranked->parse, tuning, work, sink) && count_phrase_runs(&all) &&
              place_phrase_runs(&all, phrase_runs);
    spill_free(&all.found);
    return ok;
}
