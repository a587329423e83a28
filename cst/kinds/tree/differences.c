#include "cst/kinds/tree/differences.h"

#include "support/base/bits.h"
#include "support/base/memory.h"
#include "support/base/radix_sort.h"

enum { LOOKAHEAD = 16 };

/* Each run's first SA sample with its LCP, or its last with the number of the next run: sorted by text
 * position and followed by n. The caller frees it. */
static sort_item *sorted_samples(const run_list *runs, bool first, sort_item *scratch) {
    sort_item *samples = memory_array(runs->count + 1, sizeof *samples);
    if (!samples)
        return NULL;
    for (uint64_t i = 0; i < runs->count; i++) {
        const run *at = &runs->items[i];
        scratch[i] = first ? (sort_item){at->first_sa, at->lcp}
                           : (sort_item){at->last_sa, i + 1 < runs->count ? i + 1 : 0};
    }
    if (sort_items(scratch, samples, runs->count) == scratch)
        memcpy(samples, scratch, runs->count * sizeof *samples);
    samples[runs->count] = (sort_item){runs->length, 0};
    return samples;
}

/* The run that phi^-1 takes last sample `i` to. */
static const run *run_of_sample(const run_list *runs, const sort_item *lasts, uint64_t i) {
    __builtin_prefetch(&runs->items[lasts[min_u64(i + LOOKAHEAD, runs->count)].value]);
    return &runs->items[lasts[i].value];
}

static bool reserve(differences *made, uint64_t most) {
    made->cycle.intervals = memory_array(most, sizeof *made->cycle.intervals);
    made->by_label = memory_array(most, sizeof *made->by_label);
    return made->cycle.intervals && made->by_label;
}

static void add_interval(differences *made, uint64_t length, uint64_t image, uint64_t difference) {
    assert(length > 0 && made->cycle.count < UINT32_MAX);
    size_t label = made->cycle.count++;
    made->cycle.intervals[label] = (permutation_interval){length, image, (uint32_t)label};
    made->by_label[label] = (int64_t)difference;
}

bool differences_of_sa(const run_list *runs, differences *made) {
    *made = (differences){.cycle.origin = runs->items[0].first_sa, .first = runs->items[0].first_sa};
    if (!reserve(made, runs->count))
        return false;
    sort_item *lasts = sorted_samples(runs, false, (sort_item *)made->cycle.intervals);
    for (uint64_t i = 0; lasts && i < runs->count; i++) {
        uint64_t image = run_of_sample(runs, lasts, i)->first_sa;
        add_interval(made, lasts[i + 1].key - lasts[i].key, image, image - lasts[i].key);
    }
    bool ok = lasts;
    free(lasts);
    return ok;
}

bool differences_of_lcp(const run_list *runs, differences *made) {
    *made = (differences){.cycle.origin = runs->items[0].first_sa};
    if (!reserve(made, 2 * runs->count))
        return false;
    sort_item *lasts = sorted_samples(runs, false, (sort_item *)made->cycle.intervals);
    sort_item *firsts = sorted_samples(runs, true, (sort_item *)made->cycle.intervals);
    bool ok = lasts && firsts;
    /* PLCP falls by one with each position after a sample, here and in the image alike. */
    for (uint64_t position = 0, l = 0, f = 0; ok && position < runs->length;) {
        const run *next = run_of_sample(runs, lasts, l);
        uint64_t end = min_u64(lasts[l + 1].key, firsts[f + 1].key), into = position - lasts[l].key;
        add_interval(made, end - position, next->first_sa + into,
                     (next->lcp - into) - (firsts[f].value - (position - firsts[f].key)));
        l += lasts[l + 1].key == end;
        f += firsts[f + 1].key == end;
        position = end;
    }
    free(lasts);
    free(firsts);
    return ok;
}

/* LF takes a terminator's run to that terminator's row. They are in the order of the segments that follow
 * them, except that the last one precedes position 0. */
static bool order_terminators(const run_list *runs, permutation_interval *intervals) {
    sort_item *items = memory_array(runs->segments, 2 * sizeof *items);
    permutation_interval *unordered = memory_array(runs->segments, sizeof *unordered);
    bool ok = items && unordered;
    if (ok) {
        for (uint64_t i = 0; i < runs->segments; i++) {
            unordered[i] = intervals[i];
            uint64_t next = runs->items[intervals[i].label].first_sa;
            items[i] = (sort_item){next ? next : runs->length, i};
        }
        const sort_item *sorted = sort_items(items, items + runs->segments, runs->segments);
        for (uint64_t i = 0; i < runs->segments; i++)
            intervals[i] = unordered[sorted[i].value];
    }
    free(items);
    free(unordered);
    return ok;
}

bool differences_of_isa(const run_list *runs, differences *made) {
    *made = (differences){.cycle.count = runs->count};
    if (!reserve(made, runs->count))
        return false;
    permutation_interval *intervals = made->cycle.intervals;
    uint64_t next[UINT8_MAX + 3] = {0}; /* by letter + 1, once the counts are summed */
    for (uint64_t i = 0; i < runs->count; i++)
        next[runs->items[i].letter + 2]++;
    for (size_t i = 1; i < COUNT_OF(next); i++)
        next[i] += next[i - 1];
    for (uint64_t i = 0, row = 0; i < runs->count; row += runs->items[i++].length) {
        intervals[next[runs->items[i].letter + 1]++] =
            (permutation_interval){runs->items[i].length, row, (uint32_t)i};
        if (runs->items[i].first_sa == 0)
            made->first = made->cycle.origin = row;
    }
    if (!order_terminators(runs, intervals))
        return false;
    for (uint64_t i = 0, row = 0; i < runs->count; row += intervals[i++].length)
        made->by_label[intervals[i].label] = (int64_t)(intervals[i].image - row);
    return true;
}

void differences_free(differences *made) {
    free(made->cycle.intervals);
    free(made->by_label);
    *made = (differences){0};
}
