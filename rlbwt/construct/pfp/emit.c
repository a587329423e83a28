/* Each text position lies in one phrase, after the phrase's first letter unless it opens a segment, and no
 * later than the start of its final trigger. The phrase suffixes that start at such positions are
 * prefix-free, so each distinct one heads a suffix group of rows, and the suffix groups come in the order of
 * those suffixes. Inside a suffix group, rows come in the order of what follows the phrase. */
#include "rlbwt/construct/pfp/emit.h"

#include "support/base/ordered.h"
#include "support/base/sort.h"

enum { WINDOW_ROWS = 64 };

static const char STAGE[] = "finding the runs";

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
    int letter;
} subrun;

/* Follows the runs of a task. Its first run may continue the last one of the task before. */
typedef struct task_borders {
    uint64_t first_at, last_at; /* the suffixes of its first and last suffix groups */
} task_borders;

typedef struct emitter {
    const pfp_sorted *sorted;
    buffer *out;
    run open;                       /* lacks its last_sa; of length 0 before the first suffix group */
    suffix_group last_suffix_group; /* the one that the open run reaches into */
    const phrase_run *last;         /* where it ends there; NULL for the end of the suffix group */
    uint64_t first_at;
    subrun *subruns;
    size_t subrun_capacity;
} emitter;

static const phrase_run *phrase_runs_of(const emitter *to, const pfp_entry *entry) {
    return to->sorted->occurrences.phrase_runs + entry->first_phrase_run;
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

static bool continues(const run *before, int letter) {
    return before->length > 0 && before->letter == letter && letter != RLCST_TERMINATOR;
}

static void start_run(emitter *to, const suffix_group *rows, const phrase_run *first, int letter) {
    const pfp_sorted *sorted = to->sorted;
    uint64_t lcp = 0;
    if (to->open.length == 0) {
        to->first_at = rows->at;
    } else {
        close_run(to);
        lcp = to->last_suffix_group.at != rows->at
                  ? common_letters(sorted->dictionary, to->last_suffix_group.at, rows->at)
                  : rows->length + pfp_common_after(&sorted->occurrences, sorted->dictionary, to->last->last,
                                                    first->first);
    }
    to->open = (run){.letter = (int16_t)letter, .first_sa = first->first.end - rows->length, .lcp = lcp};
}

/* A subrun without phrase runs is the whole suffix group, whose ends are only looked for where a run ends. */
static ALWAYS_INLINE void emit_subrun(emitter *to, const suffix_group *rows, subrun next) {
    if (!continues(&to->open, next.letter))
        start_run(to, rows, next.first ? next.first : first_phrase_run(to, rows), next.letter);
    to->open.length = (to->open.length + next.count) & RUN_LENGTH_MASK;
    to->last_suffix_group = *rows;
    to->last = next.last;
}

/* Moves `group` on to the next entries of a suffix group that have one letter before the suffix, and gives
 * it. */
static int next_group(const emitter *to, const suffix_group *rows, suffix_group *group) {
    group->first = group->end++;
    while (group->end < rows->end && group->end->shortest > rows->length + 1)
        group->end++;
    return letter_before(to->sorted->dictionary, group->first->end - rows->length);
}

static uint64_t phrase_run_count(const suffix_group *rows) {
    return rows->end->first_phrase_run - rows->first->first_phrase_run;
}

/* The group with the most phrase runs; empty if there are only terminators, which never join. */
static suffix_group largest_group(const emitter *to, const suffix_group *rows, int *largest_letter) {
    suffix_group largest = {.first = rows->end, .end = rows->end};
    for (suffix_group group = {.end = rows->first}; group.end < rows->end;) {
        int letter = next_group(to, rows, &group);
        if (letter != RLCST_TERMINATOR && phrase_run_count(&group) > phrase_run_count(&largest)) {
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
        int letter = next_group(to, rows, &group);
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
    int letter = RLCST_TERMINATOR;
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
    int letter = letter_before(to->sorted->dictionary, rows.at);
    bool mixed = letter == RLCST_TERMINATOR;
    if (mixed && !rows.first->opens)
        return true;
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
static size_t find_suffix_groups(const pfp_sorted *sorted, uint64_t row, size_t count,
                                 suffix_group *suffix_groups) {
    const pfp_occurrences *found = &sorted->occurrences;
    uint64_t at[WINDOW_ROWS], numbers[WINDOW_ROWS];
    for (size_t i = 0; i < count; i++) {
        at[i] = offsets_get(sorted->sa, row + i);
        bit_vector_prefetch(sorted->dictionary.ends, at[i]);
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = bit_vector_rank(sorted->dictionary.ends, at[i]);
        __builtin_prefetch(found->entry_of + numbers[i]);
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(found->entries + found->entry_of[numbers[i]]);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const pfp_entry *entry = found->entries + found->entry_of[numbers[i]];
        suffix_groups[kept] = (suffix_group){at[i], entry->end - at[i], entry, NULL};
        kept += entry->end - at[i] >= entry->shortest;
    }
    for (size_t i = 0; i < kept; i++) {
        const phrase_run *phrase_runs = found->phrase_runs + suffix_groups[i].first->first_phrase_run;
        __builtin_prefetch(sorted->dictionary.symbols + suffix_groups[i].at - (suffix_groups[i].at > 0));
        __builtin_prefetch(sorted->dictionary.symbols + suffix_groups[i].at + 15);
        __builtin_prefetch(&suffix_groups[i].first[1].first_phrase_run);
        __builtin_prefetch(phrase_runs);
        __builtin_prefetch(phrase_runs + 1);
    }
    return kept;
}

typedef struct emission {
    const pfp_sorted *sorted;
    job *work;
    uint64_t rows, chunk, beside;
    run_list runs;
    size_t capacity;
    uint64_t dropped; /* runs that were only counted, since they did not fit the memory limit */
    uint64_t last_at, emitted;
} emission;

static rlcst_status emit_chunk(void *context, ordered_task *task, rlcst_error *error) {
    const emission *all = context;
    emitter to = {.sorted = all->sorted, .out = &task->results};
    bool done = true;
    uint64_t end = min_u64((task->number + 1) * all->chunk, all->rows);
    for (uint64_t row = task->number * all->chunk; row < end && done; row += WINDOW_ROWS) {
        suffix_group suffix_groups[WINDOW_ROWS];
        size_t count = find_suffix_groups(all->sorted, row, min_u64(end - row, WINDOW_ROWS), suffix_groups);
        for (size_t i = 0; i < count && done; i++)
            done = emit_suffix_group(&to, suffix_groups[i]);
    }
    free(to.subruns);
    if (!done)
        return fail_memory(error);
    if (to.open.length > 0) {
        close_run(&to);
        buffer_append(to.out, &(task_borders){to.first_at, to.last_suffix_group.at}, sizeof(task_borders));
    }
    return RLCST_OK;
}

/* Past the memory limit only the last run is kept, and the error at the end can name the whole need. */
static bool append_runs(emission *all, const run *items, size_t count) {
    run_list *runs = &all->runs;
    if (runs->items &&
        !job_fits(all->work, all->beside + (all->dropped + runs->count + count) * sizeof(run))) {
        runs->items[0] = runs->items[runs->count - 1];
        all->dropped += runs->count - 1;
        runs->count = 1;
    }
    if (!MEMORY_RESERVE(runs->items, all->capacity, runs->count + count) || !runs->items)
        return false;
    memcpy(runs->items + runs->count, items, count * sizeof *items);
    runs->count += count;
    return true;
}

static rlcst_status join_chunk(void *context, span results, rlcst_error *error) {
    emission *all = context;
    if (results.size == 0)
        return RLCST_OK;
    size_t count = (results.size - sizeof(task_borders)) / sizeof(run);
    const run *items = span_take(&results, count, sizeof *items);
    const task_borders *borders = span_take(&results, 1, sizeof *borders);
    for (size_t i = 0; i < count; i++)
        all->emitted += items[i].length;
    run first = items[0], *last = all->runs.count ? &all->runs.items[all->runs.count - 1] : NULL;
    if (last && continues(last, (int)first.letter)) {
        last->length = ((uint64_t)last->length + first.length) & RUN_LENGTH_MASK;
        last->last_sa = first.last_sa;
    } else {
        first.lcp = last ? common_letters(all->sorted->dictionary, all->last_at, borders->first_at) : 0;
        if (!append_runs(all, &first, 1))
            return fail_memory(error);
    }
    all->last_at = borders->last_at;
    return append_runs(all, items + 1, count - 1)
               ? job_progress(all->work, STAGE, all->emitted, all->runs.length, error)
               : fail_memory(error);
}

rlcst_status pfp_emit_runs(const pfp_sorted *sorted, uint64_t chunk, uint64_t beside, job *work,
                           run_list *runs, rlcst_error *error) {
    const pfp_text *text = sorted->occurrences.text;
    emission all = {sorted, work,   text->dictionary.text.symbols.size,
                    chunk,  beside, .runs = {.length = text->length, .segments = text->segments}};
    ordered_plan plan = {
        .count = divide_up(all.rows, chunk), .run = emit_chunk, .deliver = join_chunk, .context = &all};
    rlcst_status status = ordered_run(work, &plan, error);
    if (status == RLCST_OK) {
        runs->count = all.dropped + all.runs.count;
        status = job_require_memory(work, beside + runs->count * sizeof(run), STAGE, error);
    }
    if (status == RLCST_OK)
        *runs = all.runs;
    else
        free(all.runs.items);
    return status;
}
