/* The last step of a round of parsing: a new list of intervals from the old one and the chosen pairs. */
#include "grammar/parse/parser.h"

#include "support/base/memory.h"

/* Two neighbouring powers merge unless either interval already takes the other side. */
static uint32_t merge_powers(parser *state, overlap at) {
    if ((state->roles[at.source] & (ROLE_LOOP | ROLE_RIGHT)) ||
        (state->roles[at.target] & (ROLE_LOOP | ROLE_LEFT)))
        return NO_RULE;
    const interval *source = &state->intervals[at.source], *target = &state->intervals[at.target];
    return parser_power(state, interval_base(state, source),
                        parse_length(state->parsed, source->symbol) +
                            parse_length(state->parsed, target->symbol));
}

static void assign_roles(parser *state) {
    uint8_t *roles = state->roles;
    for (size_t i = 0; i < state->overlap_count; i++) {
        if (i + PARSER_LOOKAHEAD < state->overlap_count)
            __builtin_prefetch(&roles[state->overlaps[i + PARSER_LOOKAHEAD].source]);
        overlap *at = &state->overlaps[i];
        bool alive = (roles[at->source] | roles[at->target]) & ROLE_MERGING;
        if (at->rule == NO_RULE) {
            at->rule = merge_powers(state, *at);
        } else {
            const pair_count *pair = &state->pairs[at->rule];
            alive |= pair->state != PAIR_RARE;
            at->rule = pair->state == PAIR_CHOSEN ? pair->left : NO_RULE;
        }
        roles[at->source] |= (uint8_t)((alive ? ROLE_ALIVE : 0) | (at->rule != NO_RULE ? ROLE_LEFT : 0));
        roles[at->target] |= (uint8_t)((alive ? ROLE_ALIVE : 0) | (at->rule != NO_RULE ? ROLE_RIGHT : 0));
    }
}

/* Appends to the next round's intervals, joining neighbours that move as one. */
static void emit(parser *state, uint64_t start, uint64_t image, uint64_t length, uint32_t symbol,
                 bool maybe_power) {
    if (length == 0)
        return;
    interval *last = &state->spare[state->spare_count - (state->spare_count > 0)];
    if (state->spare_count > 0 && last->symbol == symbol && last->start + last->length == start &&
        last->image + last->length == image)
        last->length = (last->length + length) & PARSER_MAX_POINTS;
    else if (MEMORY_RESERVE(state->spare, state->spare_capacity, state->spare_count + 1))
        state->spare[state->spare_count++] =
            (interval){start, image, length & PARSER_MAX_POINTS, maybe_power, symbol, 0};
    else
        state->out_of_memory = true;
}

/* The points [from, to) of an interval, unchanged. */
static void emit_part(parser *state, const interval *whole, uint64_t from, uint64_t to) {
    emit(state, from, whole->image + (from - whole->start), to - from, whole->symbol, whole->maybe_power);
}

static void emit_power(parser *state, const interval *whole, uint64_t start, uint64_t length,
                       uint64_t copies) {
    if (length)
        emit(state, start, start + copies * (whole->image - whole->start), length,
             parser_power(state, interval_base(state, whole),
                          copies * parse_length(state->parsed, whole->symbol)),
             true);
}

/* An interval that moves by less than its length is entered at `shift` points, from each of which the cycle
 * stays inside for one of two numbers of steps. */
static void collapse_loop(parser *state, const interval *loop) {
    bool forward = loop->image > loop->start;
    uint64_t shift = forward ? loop->image - loop->start : loop->start - loop->image;
    uint64_t copies = loop->length / shift, longer = loop->length % shift;
    if (forward) {
        emit_power(state, loop, loop->start, longer, copies + 1);
        emit_power(state, loop, loop->start + longer, shift - longer, copies);
    } else {
        uint64_t end = loop->start + loop->length;
        emit_power(state, loop, end - shift, shift - longer, copies);
        emit_power(state, loop, end - longer, longer, copies + 1);
    }
}

static void absorb_successors(parser *state, size_t i) {
    const interval *source = &state->intervals[i];
    uint64_t done = source->start;
    for (size_t p = source->first_overlap; p < state->overlap_count && state->overlaps[p].source == i; p++) {
        overlap at = state->overlaps[p];
        if (at.rule == NO_RULE)
            continue;
        const interval *target = &state->intervals[at.target];
        point_range shared = shared_points(source, target);
        uint64_t start = source->start + (shared.start - source->image);
        emit_part(state, source, done, start);
        emit(state, start, target->image + (shared.start - target->start), shared.length, at.rule,
             state->roles[i] & ROLE_MERGING);
        done = start + shared.length;
    }
    emit_part(state, source, done, source->start + source->length);
}

/* `p` is the first overlap whose target is interval `i`. */
static void drop_absorbed(parser *state, size_t i, size_t p) {
    const interval *target = &state->intervals[i];
    uint64_t done = target->start;
    for (; p < state->overlap_count && state->overlaps[p].target == i; p++) {
        if (p + PARSER_LOOKAHEAD < state->overlap_count)
            __builtin_prefetch(&state->intervals[state->overlaps[p + PARSER_LOOKAHEAD].source]);
        if (state->overlaps[p].rule == NO_RULE)
            continue;
        point_range shared = shared_points(&state->intervals[state->overlaps[p].source], target);
        emit_part(state, target, done, shared.start);
        done = shared.start + shared.length;
    }
    emit_part(state, target, done, target->start + target->length);
}

static void reset_symbol(symbol_state *symbol) {
    *symbol = (symbol_state){.length = symbol->length};
}

static ALWAYS_INLINE void prefetch_successors(const parser *state, size_t i) {
    if (i + 2 * PARSER_LOOKAHEAD >= state->count)
        return;
    __builtin_prefetch(&state->overlaps[state->intervals[i + 2 * PARSER_LOOKAHEAD].first_overlap]);
    __builtin_prefetch(&state->symbols[state->intervals[i + PARSER_LOOKAHEAD].symbol]);
    if (state->roles[i + PARSER_LOOKAHEAD] & ROLE_LEFT)
        __builtin_prefetch(
            &state->intervals[state->overlaps[state->intervals[i + PARSER_LOOKAHEAD].first_overlap].target]);
}

void parser_rewrite(parser *state) {
    assign_roles(state);
    state->spare_count = 0;
    for (size_t i = 0, p = 0; i < state->count; i++) {
        prefetch_successors(state, i);
        const interval *at = &state->intervals[i];
        reset_symbol(&state->symbols[at->symbol]);
        reset_symbol(&state->symbols[interval_base(state, at)]);
        while (p < state->overlap_count && state->overlaps[p].target < i)
            p++;
        uint8_t role = state->roles[i];
        assert((role & (ROLE_LEFT | ROLE_RIGHT)) != (ROLE_LEFT | ROLE_RIGHT));
        if (role & ROLE_LOOP)
            collapse_loop(state, at);
        else if (role & ROLE_LEFT)
            absorb_successors(state, i);
        else if (role & ROLE_RIGHT)
            drop_absorbed(state, i, p);
        else if (role & ROLE_ALIVE)
            emit_part(state, at, at->start, at->start + at->length);
        else
            parser_move_to_top(state, at);
    }
    interval *old = state->intervals;
    size_t old_capacity = state->capacity;
    state->intervals = state->spare;
    state->count = state->spare_count;
    state->capacity = state->spare_capacity;
    state->spare = old;
    state->spare_capacity = old_capacity;
}
