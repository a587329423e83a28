#include "cst/kinds/tree/differences.h"

#include "support/spill/join.h"
#include "support/spill/sort.h"

/* A run's last SA sample, and then SA and, if it is wanted, LCP at the next row. */
enum { LAST_POSITION, LAST_NEXT_SA, LAST_NEXT_LCP };

/* A run's first SA sample, and LCP there. */
enum { FIRST_POSITION, FIRST_LCP, FIRST_WORDS };

/* A run's first row, its length, and what orders it under LF: its letter, or for a terminator the position
 * that follows. */
enum { RUN_ROW, RUN_LENGTH, RUN_ORDER, RUN_WORDS };

typedef struct describer {
    const run_store *runs;
    differences *made;
    scanner scans;
    unsigned size;
    bool with_lcp, by_letter;
    spill_list lasts, firsts, terminators, letters;
    uint64_t rows, labels; /* of the batches so far */
} describer;

static describer begin(const run_store *runs, job *work, uint64_t most_labels, differences *made) {
    *made = (differences){.cycle = permutation_make(work, runs->length, most_labels)};
    made->by_label = spill_make(work, made->cycle.word_size);
    made->by_label.rank = SPILL_IDLE;
    return (describer){runs, made, scanner_make(work), .size = made->cycle.word_size};
}

static bool end(describer *all, bool ok) {
    spill_list *lists[] = {&all->lasts, &all->firsts, &all->terminators, &all->letters};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        spill_free(lists[i]);
    scanner_free(&all->scans);
    return ok;
}

static item_field position_key(const describer *all, unsigned word) {
    return word_field(word, all->size, all->runs->length);
}

/* A batch's intervals and their differences. */
typedef struct described {
    uint8_t *intervals, *differences;
    size_t count;
} described;

static described described_make(const describer *all, batch *part, size_t most) {
    return (described){batch_array(part, most, INTERVAL_WORDS * all->size),
                       batch_array(part, most, all->size), 0};
}

static ALWAYS_INLINE void describe(described *out, interval made, uint64_t difference, unsigned size) {
    assert(made.length > 0);
    interval_put(out->intervals + out->count * INTERVAL_WORDS * size, made, size);
    word_put(out->differences + out->count++ * size, difference, size);
}

static bool append_described(describer *all, batch *part, described out) {
    differences *made = all->made;
    return batch_append(part, &made->cycle.intervals, out.intervals,
                        out.intervals + out.count * made->cycle.intervals.item_size) &&
           (all->by_letter ||
            batch_append(part, &made->by_label, out.differences, out.differences + out.count * all->size));
}

/* The batch's runs, and the one after them, which for the last is the first. A failure sets part->failed. */
static const run *read_runs(const describer *all, batch *part) {
    const spill_list *list = &all->runs->items;
    const uint8_t *items = batch_read(part, list, part->first, part->count);
    const uint8_t *after = batch_read(part, list, (part->first + part->count) % list->count, 1);
    run *runs = batch_array(part, part->count + 1, sizeof *runs);
    for (size_t i = 0; runs && i <= part->count; i++)
        runs[i] = run_store_get(all->runs, i < part->count ? items + i * list->item_size : after);
    return runs;
}

/* ---- SA and LCP ---- */

static bool list_samples(void *context, batch *part) {
    describer *all = context;
    unsigned size = all->size;
    const run *runs = read_runs(all, part);
    uint8_t *lasts = batch_array(part, part->count, all->lasts.item_size), *lasts_end = lasts;
    uint8_t *firsts = batch_array(part, part->count, all->firsts.item_size), *firsts_end = firsts;
    if (part->failed)
        return false;
    if (part->first == 0)
        all->made->cycle.origin = runs[0].first_sa;
    for (size_t i = 0; i < part->count; i++) {
        const run *next = &runs[i + 1];
        lasts_end = word_put(word_put(lasts_end, runs[i].last_sa, size), next->first_sa, size);
        if (all->with_lcp) {
            lasts_end = word_put(lasts_end, next->lcp, size);
            firsts_end = word_put(word_put(firsts_end, runs[i].first_sa, size), runs[i].lcp, size);
        }
    }
    return batch_append(part, &all->lasts, lasts, lasts_end) &&
           batch_append(part, &all->firsts, firsts, firsts_end);
}

static bool sort_samples(describer *all, bool with_lcp) {
    all->with_lcp = with_lcp;
    all->lasts = spill_make(all->scans.work, (LAST_NEXT_LCP + (size_t)with_lcp) * all->size);
    all->firsts = spill_make(all->scans.work, FIRST_WORDS * all->size);
    return scan_run(&all->scans, 0, all->runs->items.count, SCAN_BATCH, list_samples, all) &&
           spill_sort(&all->lasts, position_key(all, LAST_POSITION)) &&
           spill_sort(&all->firsts, position_key(all, FIRST_POSITION));
}

/* One sorted list of samples in a range of positions: the last at or before a position, and where the next
 * is. */
typedef struct sample_cursor {
    const uint8_t *at, *last;
    size_t item_size;
} sample_cursor;

static sample_cursor cursor_on(const join_range *range, size_t list, size_t item_size) {
    return (sample_cursor){range->items[list], range->items[list] + (range->counts[list] - 1) * item_size,
                           item_size};
}

static ALWAYS_INLINE uint64_t next_sample(const sample_cursor *cursor, uint64_t high, unsigned size) {
    return cursor->at < cursor->last ? word_get(cursor->at + cursor->item_size, 0, size) : high;
}

static ALWAYS_INLINE void reach(sample_cursor *cursor, uint64_t position, unsigned size) {
    cursor->at += next_sample(cursor, UINT64_MAX, size) == position ? cursor->item_size : 0;
}

static bool describe_positions(void *context, batch *part, const join_range *range) {
    describer *all = context;
    unsigned size = all->size;
    described out = described_make(all, part, range->counts[0] + range->counts[1]);
    if (part->failed)
        return false;
    sample_cursor lasts = cursor_on(range, 0, all->lasts.item_size);
    sample_cursor firsts = all->with_lcp ? cursor_on(range, 1, all->firsts.item_size) : lasts;
    uint64_t high = min_u64(range->high, all->runs->length), first_label;
    for (uint64_t position = range->low, end; position < high; position = end) {
        reach(&lasts, position, size);
        reach(&firsts, position, size);
        end = min_u64(next_sample(&lasts, high, size), next_sample(&firsts, high, size));
        uint64_t into = position - word_get(lasts.at, LAST_POSITION, size);
        uint64_t image = word_get(lasts.at, LAST_NEXT_SA, size) + into;
        /* PLCP falls by one with each position after a sample, here and in the image alike. */
        uint64_t lcp =
            word_get(firsts.at, FIRST_LCP, size) - (position - word_get(firsts.at, FIRST_POSITION, size));
        describe(&out, (interval){position, image, end - position, 0},
                 all->with_lcp ? word_get(lasts.at, LAST_NEXT_LCP, size) - into - lcp : image - position,
                 size);
    }
    if (!batch_add(part, &all->labels, out.count, &first_label))
        return false;
    for (size_t i = 0; i < out.count; i++)
        bits_set(out.intervals, 8 * (i * INTERVAL_WORDS + INTERVAL_SYMBOL) * size, 8 * size, first_label + i);
    return append_described(all, part, out);
}

static bool describe_phi(const run_store *runs, job *work, bool with_lcp, differences *made) {
    describer all = begin(runs, work, min_u64(2 * runs->items.count, runs->length), made);
    join_list lists[] = {{&all.lasts, position_key(&all, LAST_POSITION)},
                         {&all.firsts, position_key(&all, FIRST_POSITION)}};
    bool ok = sort_samples(&all, with_lcp) &&
              join_run(&all.scans, lists, COUNT_OF(lists), describe_positions, &all);
    made->first = with_lcp ? 0 : made->cycle.origin;
    return end(&all, ok);
}

bool differences_of_sa(const run_store *runs, job *work, differences *made) {
    return describe_phi(runs, work, false, made);
}

bool differences_of_lcp(const run_store *runs, job *work, differences *made) {
    return describe_phi(runs, work, true, made);
}

/* ---- ISA ---- */

/* LF takes a terminator's run to that terminator's row. They are in the order of the segments that follow
 * them, except that the last one precedes position 0. */
static bool list_runs(void *context, batch *part) {
    describer *all = context;
    unsigned size = all->size;
    const run *runs = read_runs(all, part);
    uint8_t *terminators = batch_array(part, part->count, RUN_WORDS * size), *terminators_end = terminators;
    uint8_t *letters = batch_array(part, part->count, RUN_WORDS * size), *letters_end = letters;
    if (part->failed)
        return false;
    uint64_t rows = 0, letter_runs[DIFFERENCES_LETTERS] = {0};
    for (size_t i = 0; i < part->count; i++) {
        rows += runs[i].length;
        letter_runs[runs[i].letter + 1]++;
    }
    if (!batch_begin_turn(part))
        return false;
    uint64_t row = all->rows;
    all->rows += rows;
    for (size_t i = 0; i < DIFFERENCES_LETTERS; i++)
        all->made->letter_runs[i] += letter_runs[i];
    batch_end_turn(part);
    for (size_t i = 0; i < part->count; row += runs[i++].length) {
        bool is_letter = runs[i].letter >= 0;
        uint64_t order = is_letter          ? (uint64_t)runs[i].letter
                         : runs[i].first_sa ? runs[i].first_sa
                                            : all->runs->length;
        uint8_t **out = is_letter ? &letters_end : &terminators_end;
        *out = word_put(word_put(word_put(*out, row, size), runs[i].length, size), order, size);
        if (runs[i].first_sa == 0)
            all->made->first = all->made->cycle.origin = row;
    }
    return batch_append(part, &all->terminators, terminators, terminators_end) &&
           batch_append(part, &all->letters, letters, letters_end);
}

static bool describe_rows(describer *all, batch *part, const spill_list *list, bool are_letters) {
    unsigned size = all->size;
    const uint8_t *items = batch_take(part, list);
    described out = described_make(all, part, part->count);
    uint64_t rows = 0, row;
    for (size_t i = 0; items && i < part->count; i++)
        rows += word_get(items, i * RUN_WORDS + RUN_LENGTH, size);
    if (part->failed || !batch_add(part, &all->rows, rows, &row))
        return false;
    for (size_t i = 0; i < part->count; i++, items += RUN_WORDS * size) {
        uint64_t letter = are_letters ? word_get(items, RUN_ORDER, size) + 1 : 0;
        uint64_t number = (are_letters ? all->runs->segments : 0) + part->first + i;
        interval made = {row, word_get(items, RUN_ROW, size), word_get(items, RUN_LENGTH, size),
                         all->by_letter ? letter : number};
        describe(&out, made, made.image - row, size);
        row += made.length;
    }
    return append_described(all, part, out);
}

static bool describe_terminators(void *context, batch *part) {
    return describe_rows(context, part, &((describer *)context)->terminators, false);
}

static bool describe_letters(void *context, batch *part) {
    return describe_rows(context, part, &((describer *)context)->letters, true);
}

static bool describe_lf(const run_store *runs, job *work, bool by_letter, differences *made) {
    describer all = begin(runs, work, max_u64(runs->items.count, DIFFERENCES_LETTERS), made);
    all.by_letter = by_letter;
    made->cycle.label_count = by_letter ? DIFFERENCES_LETTERS : 0;
    all.terminators = all.letters = spill_make(work, RUN_WORDS * all.size);
    bool ok = scan_run(&all.scans, 0, runs->items.count, SCAN_BATCH, list_runs, &all) &&
              spill_sort(&all.terminators, position_key(&all, RUN_ORDER)) &&
              spill_sort(&all.letters, word_field(RUN_ORDER, all.size, UINT8_MAX));
    all.rows = 0;
    return end(&all,
               ok && scan_run(&all.scans, 0, all.terminators.count, SCAN_BATCH, describe_terminators, &all) &&
                   scan_run(&all.scans, 0, all.letters.count, SCAN_BATCH, describe_letters, &all));
}

bool differences_of_isa(const run_store *runs, job *work, differences *made) {
    return describe_lf(runs, work, false, made);
}

bool differences_of_letters(const run_store *runs, job *work, differences *made) {
    return describe_lf(runs, work, true, made);
}

void differences_free(differences *made) {
    spill_free(&made->cycle.intervals);
    spill_free(&made->by_label);
}
