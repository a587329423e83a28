/* The first step of a round of parsing: the frequency of every pair of neighbouring symbols, from the
 * intervals alone, in time that follows their number and not their length. */
#include "grammar/parse/parser.h"

#include "support/base/memory.h"

/* Overlaps are counted this many at a time, while their intervals are in cache. */
enum { OVERLAPS_AT_ONCE = 64 };

static uint64_t pair_hash(const parser *state, overlap at) {
    return mix_u64((uint64_t)state->intervals[at.source].symbol << 32 | state->intervals[at.target].symbol);
}

static size_t home_slot(const parser *state, uint64_t hash) {
    return (size_t)((hash & UINT32_MAX) * state->pair_slots >> 32);
}

static uint32_t count_pair(parser *state, uint64_t hash, uint32_t left, uint32_t right, uint64_t frequency) {
    size_t slot = home_slot(state, hash);
    for (; state->pair_table[slot]; slot = slot + 1 < state->pair_slots ? slot + 1 : 0) {
        uint32_t number = (uint32_t)state->pair_table[slot] - 1;
        pair_count *pair = &state->pairs[number];
        if (state->pair_table[slot] >> 32 == hash >> 32 && pair->left == left && pair->right == right) {
            pair->frequency = (pair->frequency + frequency) & PARSER_MAX_POINTS;
            return number;
        }
    }
    state->pairs[state->pair_total] = (pair_count){left, right, frequency & PARSER_MAX_POINTS, PAIR_RARE, 0};
    state->pair_table[slot] = hash >> 32 << 32 | ++state->pair_total;
    return (uint32_t)state->pair_total - 1;
}

/* An overlap that joins two powers of one symbol keeps NO_RULE, and makes that symbol merging. Returns
 * whether there was such an overlap. */
static bool count_overlaps(parser *state, overlap *overlaps, size_t count) {
    uint64_t hashes[OVERLAPS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        hashes[i] = pair_hash(state, overlaps[i]);
        __builtin_prefetch(&state->pair_table[home_slot(state, hashes[i])]);
    }
    bool any_merging = false;
    for (size_t i = 0; i < count; i++) {
        const interval *source = &state->intervals[overlaps[i].source],
                       *target = &state->intervals[overlaps[i].target];
        if (interval_base(state, source) == interval_base(state, target)) {
            state->symbols[interval_base(state, source)].merging = any_merging = true;
            state->roles[overlaps[i].source] |= source == target ? ROLE_LOOP : 0;
        } else {
            overlaps[i].rule = count_pair(state, hashes[i], source->symbol, target->symbol,
                                          shared_points(source, target).length);
        }
    }
    return any_merging;
}

/* Merges the intervals in the order of their images with the same in domain order. Returns whether a symbol
 * is merging. */
static bool find_overlaps(parser *state, const sort_item *by_image) {
    size_t count = state->count, counted = 0;
    interval *intervals = state->intervals;
    bool any_merging = false;
    for (size_t i = 0, first = 0; i < count; i++) {
        if (i + PARSER_LOOKAHEAD < count)
            __builtin_prefetch(&intervals[by_image[i + PARSER_LOOKAHEAD].value]);
        interval *source = &intervals[by_image[i].value];
        source->first_overlap = (uint32_t)state->overlap_count;
        while (first < count && intervals[first].start + intervals[first].length <= source->image)
            first++;
        for (size_t target = first;
             target < count && intervals[target].start < source->image + source->length; target++)
            state->overlaps[state->overlap_count++] =
                (overlap){(uint32_t)by_image[i].value, (uint32_t)target, NO_RULE};
        assert(state->overlap_count <= 2 * count);
        for (; state->overlap_count - counted >= OVERLAPS_AT_ONCE; counted += OVERLAPS_AT_ONCE)
            any_merging |= count_overlaps(state, state->overlaps + counted, OVERLAPS_AT_ONCE);
    }
    return count_overlaps(state, state->overlaps + counted, state->overlap_count - counted) || any_merging;
}

/* A symbol's powers wait with it, and so does whatever lies beside them: the frequency of those pairs is not
 * known until the powers are maximal. */
static void spread_merging(parser *state) {
    for (size_t i = 0; i < state->count; i++) {
        const interval *at = &state->intervals[i];
        if (state->symbols[interval_base(state, at)].merging) {
            state->symbols[at->symbol].merging = true;
            state->roles[i] |= ROLE_MERGING;
        }
    }
}

static bool prepare(parser *state) {
    const parse *parsed = state->parsed;
    size_t most_overlaps = 2 * state->count, symbol_count = parsed->label_count + parsed->rule_count;
    state->overlap_count = state->pair_total = 0;
    /* Rules pile up while intervals dwindle, so giving memory back keeps the peak that of the first round. */
    MEMORY_TRIM(state->intervals, state->capacity, state->count);
    MEMORY_TRIM(state->spare, state->spare_capacity, state->count + 1);
    MEMORY_TRIM(state->overlaps, state->overlap_capacity, most_overlaps + 1);
    MEMORY_TRIM(state->pairs, state->pair_capacity, most_overlaps);
    MEMORY_TRIM(state->pair_table, state->pair_table_capacity, most_overlaps + most_overlaps / 4 + 1);
    state->pair_slots = min_u64(most_overlaps + most_overlaps / 4 + 1, UINT32_MAX);
    if (!MEMORY_RESERVE(state->symbols, state->symbol_capacity, symbol_count) ||
        !MEMORY_RESERVE(state->roles, state->role_capacity, state->count) ||
        !MEMORY_RESERVE(state->overlaps, state->overlap_capacity, most_overlaps + 1) ||
        !MEMORY_RESERVE(state->pairs, state->pair_capacity, most_overlaps) ||
        !MEMORY_RESERVE(state->pair_table, state->pair_table_capacity, state->pair_slots))
        return false;
    for (; state->symbol_count < symbol_count; state->symbol_count++)
        state->symbols[state->symbol_count] =
            (symbol_state){.length = parse_length(parsed, (uint32_t)state->symbol_count)};
    memset(state->roles, 0, state->count);
    memset(state->pair_table, 0, state->pair_slots * sizeof *state->pair_table);
    return true;
}

void parser_count(parser *state) {
    state->out_of_memory = !prepare(state);
    sort_item *by_image = parser_sort_space(state, state->count);
    if (!by_image)
        return;
    for (size_t i = 0; i < state->count; i++)
        by_image[i] = (sort_item){state->intervals[i].image, i};
    if (find_overlaps(state, sort_items(by_image, by_image + state->count, state->count)))
        spread_merging(state);
}
