/* The parser's state: its start, its rules and its scratch space. */
#include "grammar/parse/parser.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

uint32_t parser_add_rule(parser *state, parse_rule rule) {
    parse *parsed = state->parsed;
    assert(rule.left < parsed->label_count + parsed->rule_count &&
           rule.length > parse_length(parsed, rule.left));
    if (parser_fits(state, parsed->label_count + parsed->rule_count + 1) &&
        !MEMORY_RESERVE(parsed->rules, state->rule_capacity, parsed->rule_count + 1))
        state->out_of_memory = true;
    if (parser_failed(state))
        return rule.left;
    parsed->rules[parsed->rule_count] = rule;
    return (uint32_t)(parsed->label_count + parsed->rule_count++);
}

static uint32_t *power_slot(const parser *state, uint32_t base, uint64_t length) {
    const parse *parsed = state->parsed;
    for (uint64_t at = mix_u64(mix_u64(length) + base);; at++) {
        uint32_t *slot = &state->powers[at & (state->power_slots - 1)];
        if (!*slot || (parsed->rules[*slot - parsed->label_count].left == base &&
                       parse_length(parsed, *slot) == length))
            return slot;
    }
}

static bool grow_powers(parser *state) {
    uint32_t *old = state->powers;
    size_t old_slots = state->power_slots, slots = max_u64(2 * old_slots, 64);
    uint32_t *grown = memory_zeroed(slots, sizeof *grown);
    if (!grown)
        return false;
    state->powers = grown;
    state->power_slots = slots;
    for (size_t i = 0; i < old_slots; i++)
        if (old[i])
            *power_slot(state, parser_base(state, old[i]), parse_length(state->parsed, old[i])) = old[i];
    free(old);
    return true;
}

uint32_t parser_power(parser *state, uint32_t base, uint64_t length) {
    if (2 * state->power_count >= state->power_slots && !grow_powers(state))
        state->out_of_memory = true;
    if (parser_failed(state) || length == parse_length(state->parsed, base))
        return base;
    uint32_t *slot = power_slot(state, base, length);
    if (!*slot) {
        uint32_t symbol = parser_add_rule(state, (parse_rule){base, PARSE_POWER, length});
        if (parser_failed(state))
            return base;
        *slot = symbol;
        state->power_count++;
    }
    return *slot;
}

sort_item *parser_sort_space(parser *state, size_t count) {
    _Static_assert(sizeof(interval) == 2 * sizeof(sort_item), "an interval has room for two items");
    if (!MEMORY_RESERVE(state->spare, state->spare_capacity, count + 1))
        state->out_of_memory = true;
    return parser_failed(state) ? NULL : (sort_item *)state->spare;
}

void parser_move_to_top(parser *state, const interval *done) {
    if (!parser_fits(state, done->length))
        return;
    if (MEMORY_RESERVE(state->top, state->top_capacity, state->top_count + 1))
        state->top[state->top_count++] =
            (top_interval){done->start, done->image, (uint32_t)done->length, done->symbol};
    else
        state->out_of_memory = true;
}

static void append_interval(parser *state, uint64_t start, uint64_t image, uint64_t length, uint32_t symbol) {
    if (length)
        state->intervals[state->count++] =
            (interval){start, image, length & PARSER_MAX_POINTS, false, symbol, 0};
}

uint64_t parser_open_cycle(parser *state, permutation *source, uint64_t *points) {
    _Static_assert(sizeof(top_interval) == sizeof(permutation_interval), "one takes the place of the other");
    state->top = (top_interval *)source->intervals;
    state->top_capacity = source->count;
    source->intervals = NULL;
    uint64_t start = 0, last = 0;
    for (size_t i = 0; i < source->count && !state->out_of_memory; i++) {
        permutation_interval given;
        memcpy(&given, &state->top[i], sizeof given);
        uint64_t before = min_u64(source->origin - given.image, given.length);
        if (!source->label_count && before == given.length && given.length < PARSER_MIN_FREQUENCY) {
            state->top[state->top_count++] =
                (top_interval){start, given.image, (uint32_t)given.length, given.label};
        } else if (MEMORY_RESERVE(state->intervals, state->capacity, state->count + 2)) {
            append_interval(state, start, given.image, before, given.label);
            if (before < given.length) {
                last = start + before;
                append_interval(state, last + 1, source->origin + 1, given.length - before - 1, given.label);
            }
        } else {
            state->out_of_memory = true;
        }
        start += given.length;
    }
    *points = start;
    MEMORY_TRIM(state->top, state->top_capacity, state->top_count);
    return last;
}

void parser_end_rounds(parser *state) {
    free(state->intervals);
    free(state->roles);
    free(state->overlaps);
    free(state->pairs);
    free(state->pair_table);
    free(state->symbols);
    free(state->powers);
}
