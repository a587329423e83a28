/* Each text position lies in one phrase, after the phrase's first letter unless it opens a segment, and no
 * later than the start of its final trigger. The phrase suffixes that start at such positions are
 * prefix-free, so each distinct one heads a suffix group of rows, and the suffix groups come in the order of
 * those suffixes. Inside a suffix group, rows come in the order of what follows the phrase. */
#include "rlbwt/construct/pfp/emit.h"

#include "support/base/sort.h"

enum { WINDOW_ROWS = 64 };

/* The rows whose suffixes start with one phrase suffix, which the entries [first, end) share. */
typedef struct suffix_group {
    uint64_t at, length; /* of the suffix in the dictionary */
    const pfp_entry *first, *end;
} suffix_group;

/* Consecutive rows of a suffix group with one letter before them, from the start of a phrase run to the end
 * of one. */
typedef struct subrun {
    const phrase_run *first, *last;
    uint64_t count;
    uint64_t letter;
} subrun;

typedef struct emitter {
    const pfp_sorted *sorted;
    buffer *out;
    symbol_run open;                /* lacks its last_sa; of length 0 before the first suffix group */
    suffix_group last_suffix_group; /* the one that the open run reaches into */
    const phrase_run *last;         /* where it ends there; NULL for the end of the suffix group */
    subrun *subruns;
    size_t subrun_capacity;
} emitter;

static ALWAYS_INLINE uint64_t letter_before(const emitter *to, uint64_t at) {
    return packed_text_before(&to->sorted->ranked->dictionary, at);
}

static ALWAYS_INLINE bool is_single(const emitter *to, uint64_t letter) {
    return letter <= to->sorted->last_single;
}

static const phrase_run *phrase_runs_of(const emitter *to, const pfp_entry *entry) {
    return to->sorted->phrase_runs + entry->first_phrase_run;
}

static const phrase_run *first_phrase_run(const emitter *to, const suffix_group *rows) {
    const phrase_run *first = phrase_runs_of(to, rows->first);
    for (const pfp_entry *entry = rows->first + 1; entry < rows->end; entry++)
        if (phrase_runs_of(to, entry)->row < first->row)
            first = phrase_runs_of(to, entry);
    return first;
}

static const phrase_run *last_phrase_run(const emitter *to, const suffix_group *rows) {
    const phrase_run *last = phrase_runs_of(to, rows->end) - 1;
    for (const pfp_entry *entry = rows->first + 1; entry < rows->end; entry++)
        if (phrase_runs_of(to, entry)[-1].row > last->row)
            last = phrase_runs_of(to, entry) - 1;
    return last;
}

static void close_run(emitter *to) {
    const phrase_run *last = to->last ? to->last : last_phrase_run(to, &to->last_suffix_group);
    to->open.last_sa = last->last.end - to->last_suffix_group.length;
    buffer_append(to->out, &to->open, sizeof to->open);
}

static void start_run(emitter *to, const suffix_group *rows, const phrase_run *first, uint64_t letter) {
    const ranked_parse *ranked = to->sorted->ranked;
    uint64_t lcp = 0;
    if (to->open.length > 0)
        close_run(to);
    if (to->open.length > 0 && to->sorted->wants_lcp) {
        lcp = to->last_suffix_group.at != rows->at
                  ? packed_text_common(&ranked->dictionary, to->last_suffix_group.at, rows->at, UINT64_MAX)
                  : rows->length + ranked_parse_common(ranked, to->last->last, first->first);
    }
    to->open = (symbol_run){.symbol = letter, .first_sa = first->first.end - rows->length, .lcp = lcp};
}

/* A subrun without phrase runs is the whole suffix group, whose ends are only looked for where a run ends. */
static ALWAYS_INLINE void emit_subrun(emitter *to, const suffix_group *rows, subrun next) {
    if (to->open.symbol != next.letter || is_single(to, next.letter))
        start_run(to, rows, next.first ? next.first : first_phrase_run(to, rows), next.letter);
    to->open.length += next.count;
    to->last_suffix_group = *rows;
    to->last = next.last;
}

/* Moves `group` on to the next entries of a suffix group that have one letter before the suffix, and gives
 * it. */
static uint64_t next_group(const emitter *to, const suffix_group *rows, suffix_group *group) {
    group->first = group->end++;
    while (group->end < rows->end && group->end->shortest > rows->length + 1)
        group->end++;
    return letter_before(to, group->first->end - rows->length);
}

static uint64_t phrase_run_count(const suffix_group *rows) {
    return rows->end->first_phrase_run - rows->first->first_phrase_run;
}

/* The group with the most phrase runs; empty if there are only letters that never join. */
static suffix_group largest_group(const emitter *to, const suffix_group *rows, uint64_t *largest_letter) {
    suffix_group largest = {.first = rows->end, .end = rows->end};
    for (suffix_group group = {.end = rows->first}; group.end < rows->end;) {
        uint64_t letter = next_group(to, rows, &group);
        if (!is_single(to, letter) && phrase_run_count(&group) > phrase_run_count(&largest)) {
            largest = group;
            *largest_letter = letter;
        }
    }
    return largest;
}

static int by_row(const void *left, const void *right) {
    return order_of(((const subrun *)left)->first->row, ((const subrun *)right)->first->row);
}

static void sort_other_phrase_runs(const emitter *to, const suffix_group *rows, const suffix_group *largest,
                                   subrun *others) {
    size_t count = 0;
    for (suffix_group group = {.end = rows->first}; group.end < rows->end;) {
        uint64_t letter = next_group(to, rows, &group);
        if (group.first == largest->first)
            continue;
        for (const phrase_run *one = phrase_runs_of(to, group.first); one < phrase_runs_of(to, group.end);
             one++)
            others[count++] = (subrun){one, one, one->count, letter};
    }
    if (count > 1)
        qsort(others, count, sizeof *others, by_row);
}

static void join_phrase_run(subrun *gap, const phrase_run *one) {
    if (gap->count == 0 || one->row < gap->first->row)
        gap->first = one;
    if (gap->count == 0 || one->row > gap->last->row)
        gap->last = one;
    gap->count += one->count;
}

static size_t subruns_before(const subrun *sorted, size_t count, uint64_t row) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (sorted[middle].first->row < row)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Mostly one variant parts from many phrases. So only the phrase runs outside the largest group are sorted,
 * and those inside are summed into the gaps between them. A phrase run is sorted O(log n) times in all. */
static bool emit_mixed_suffix_group(emitter *to, const suffix_group *rows) {
    uint64_t letter = 0;
    suffix_group largest = largest_group(to, rows, &letter);
    size_t count = phrase_run_count(rows) - phrase_run_count(&largest);
    subrun *others = MEMORY_RESERVE(to->subruns, to->subrun_capacity, 2 * count + 1) ? to->subruns : NULL;
    if (!others)
        return false;
    subrun *gaps = others + count;
    sort_other_phrase_runs(to, rows, &largest, others);
    for (size_t i = 0; i <= count; i++)
        gaps[i] = (subrun){.letter = letter};
    for (const phrase_run *one = phrase_runs_of(to, largest.first); one < phrase_runs_of(to, largest.end);
         one++)
        join_phrase_run(&gaps[subruns_before(others, count, one->row)], one);
    for (size_t i = 0; i <= count; i++) {
        if (gaps[i].count > 0)
            emit_subrun(to, rows, gaps[i]);
        if (i < count)
            emit_subrun(to, rows, others[i]);
    }
    return true;
}

static ALWAYS_INLINE bool emit_suffix_group(emitter *to, suffix_group rows) {
    uint64_t letter = letter_before(to, rows.at);
    bool mixed = is_single(to, letter);
    for (rows.end = rows.first + 1; rows.end->shortest > rows.length; rows.end++)
        mixed |= rows.end->shortest == rows.length + 1;
    if (mixed)
        return emit_mixed_suffix_group(to, &rows);
    emit_subrun(
        to, &rows,
        (subrun){.count = rows.end->occurrences_before - rows.first->occurrences_before, .letter = letter});
    return true;
}

/* Finds the suffix groups among a few rows of the dictionary. Each step is a scattered read that needs the
 * one before, so all the rows take it together and their misses overlap. */
static void find_suffix_groups(const pfp_sorted *sorted, const suffix *owned, size_t count,
                               suffix_group *suffix_groups) {
    const pfp_entries *entries = &sorted->entries;
    uint64_t numbers[WINDOW_ROWS];
    for (size_t i = 0; i < count; i++)
        bit_vector_prefetch(entries->ends, owned[i].position);
    for (size_t i = 0; i < count; i++) {
        numbers[i] = bit_vector_rank(entries->ends, owned[i].position);
        __builtin_prefetch(entries->by_number + numbers[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const pfp_entry *entry = entries->items + entries->by_number[numbers[i]];
        __builtin_prefetch(entry);
        __builtin_prefetch(&entry[1].first_phrase_run);
        packed_text_prefetch(&sorted->ranked->dictionary, owned[i].position);
        suffix_groups[i] = (suffix_group){.at = owned[i].position, .first = entry};
    }
    for (size_t i = 0; i < count; i++) {
        const pfp_entry *entry = suffix_groups[i].first;
        suffix_groups[i].length = entry->end - suffix_groups[i].at;
        __builtin_prefetch(sorted->phrase_runs + entry->first_phrase_run);
        __builtin_prefetch(sorted->phrase_runs + entry->first_phrase_run + 1);
    }
}

bool pfp_emit_runs(const pfp_sorted *sorted, const sorted_bucket *bucket, buffer *runs) {
    emitter to = {.sorted = sorted, .out = runs};
    bool done = true;
    for (size_t row = 0; row < bucket->count && done; row += WINDOW_ROWS) {
        suffix_group suffix_groups[WINDOW_ROWS];
        size_t count = min_u64(bucket->count - row, WINDOW_ROWS);
        find_suffix_groups(sorted, bucket->suffixes + row, count, suffix_groups);
        for (size_t i = 0; i < count && done; i++)
            done = emit_suffix_group(&to, suffix_groups[i]);
    }
    free(to.subruns);
    if (done && to.open.length > 0)
        close_run(&to);
    return done;
}
