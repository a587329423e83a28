#include "rlbwt/construct/pfp/occurrences.h"

#include "support/spill/stream.h"

enum { TASK_RUNS = 4096 };

typedef struct search {
    const ranked_parse *ranked;
    spill_list *runs;
} search;

static bool find_runs(void *context, const sorted_bucket *bucket, buffer *results) {
    const ranked_parse *ranked = ((const search *)context)->ranked;
    const suffix *rows = bucket->suffixes;
    for (size_t row = 0, end; row < bucket->count; row = end) {
        uint64_t symbol = packed_text_before(&ranked->parse, rows[row].position);
        for (end = row + 1; symbol > ranked->openings && end < bucket->count &&
                            packed_text_before(&ranked->parse, rows[end].position) == symbol;)
            end++;
        symbol_run next = {end - row, symbol, rows[row].position, rows[end - 1].position, 0};
        buffer_append(results, &next, sizeof next);
    }
    return true;
}

static bool keep_runs(void *context, span results) {
    return spill_append(((search *)context)->runs, results.bytes, results.size / sizeof(symbol_run));
}

bool pfp_sort_parse(const ranked_parse *ranked, sort_tuning tuning, job *work, spill_list *runs) {
    return suffix_sort(&ranked->parse, tuning, work,
                       (suffix_sink){find_runs, keep_runs, &(search){ranked, runs}, PFP_PARSE_STAGE, NULL,
                                     sizeof(symbol_run)});
}

/* The entry after that of a run's phrase, or NULL for a terminator. */
static pfp_entry *entry_after(const pfp_entries *entries, const symbol_run *of) {
    return of->symbol ? &entries->items[entries->by_symbol[of->symbol] + 1] : NULL;
}

/* Leaves in each entry where its phrase runs start, but one entry late: placing them moves that into place.
 */
static bool count_phrase_runs(const pfp_entries *entries, const spill_list *runs, uint64_t *total) {
    spill_reader in = spill_reader_open(runs, 0, runs->count, false);
    for (const symbol_run *next; (next = spill_next(&in));) {
        pfp_entry *entry = entry_after(entries, next);
        if (entry) {
            entry->first_phrase_run++;
            entry->occurrences_before += next->length;
        }
    }
    pfp_entry *items = entries->items;
    for (uint64_t i = 1; i <= entries->count; i++) {
        *total += items[i].first_phrase_run;
        items[i].first_phrase_run = *total - items[i].first_phrase_run;
        items[i].occurrences_before += items[i - 1].occurrences_before;
    }
    return spill_reader_close(&in);
}

typedef struct placement {
    const ranked_parse *ranked;
    phrase_run *placed;
    uint64_t count;
} placement;

static bool find_ends(void *context, size_t task, unsigned worker) {
    (void)worker;
    const placement *all = context;
    for (uint64_t i = task * TASK_RUNS; i < min_u64((task + 1) * TASK_RUNS, all->count); i++) {
        phrase_run *one = &all->placed[i];
        one->first = ranked_parse_place(all->ranked, one->first.index);
        one->last = one->count > 1 ? ranked_parse_place(all->ranked, one->last.index) : one->first;
    }
    return true;
}

bool pfp_occurrences_place(const ranked_parse *ranked, const pfp_entries *entries, const spill_list *runs,
                           pages *phrase_runs) {
    placement all = {ranked, NULL, 0};
    if (!count_phrase_runs(entries, runs, &all.count) ||
        !(all.placed = pages_create(phrase_runs, runs->work, all.count, sizeof *all.placed)))
        return false;
    spill_reader in = spill_reader_open(runs, 0, runs->count, true);
    uint64_t row = 0;
    for (const symbol_run *next; (next = spill_next(&in)); row += next->length) {
        pfp_entry *entry = entry_after(entries, next);
        if (entry)
            all.placed[entry->first_phrase_run++] =
                (phrase_run){row, next->length, {.index = next->first_sa}, {.index = next->last_sa}};
    }
    return spill_reader_close(&in) &&
           job_each(runs->work, runs->work->threads, divide_up(all.count, TASK_RUNS), find_ends, &all);
}
