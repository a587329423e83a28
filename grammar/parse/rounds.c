/* Runs rounds of parsing until no pair pays, then reads the top-level sequence off the remaining cycle. */
#include "grammar/parse/parser.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

/* Overlaps are numbered in 32 bits, and there are up to twice as many as intervals. */
#define MAX_INTERVALS (UINT32_MAX / 2)

static void append_interval(parser *state, uint64_t start, uint64_t image, uint64_t length, uint32_t symbol) {
    if (length)
        state->intervals[state->count++] =
            (interval){start, image, length & PARSER_MAX_POINTS, false, symbol, 0};
}

/* Takes over the source's intervals, less the point that closes the cycle, which it returns. One with a label
 * of its own that is too short for any pair to pay goes to the top level at once, in place; in SA and LCP
 * that is most of them. */
static uint64_t open_cycle(parser *state, permutation *source) {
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
    MEMORY_TRIM(state->top, state->top_capacity, state->top_count);
    return last;
}

static uint64_t count_points(const parser *state) {
    uint64_t points = 0;
    for (size_t i = 0; i < state->count; i++)
        points += state->intervals[i].length;
    return points;
}

/* The last rounds shorten a sequence of O(r) symbols, which saves space but adds height. They are cut off in
 * time to keep the height within O(log(n/r)). */
static rlcst_status run_rounds(parser *state, uint64_t first_count, job *work, rlcst_error *error) {
    uint64_t first_live = state->count;
    unsigned enough = 48 + 2 * bit_width(count_points(state) / first_count);
    while (state->count > 0 && !parser_failed(state)) {
        if (state->round >= enough && count_points(state) <= 8 * first_count)
            break;
        uint64_t done = first_live - min_u64(state->count, first_live);
        rlcst_status status = job_progress(work, "parsing", done, first_live, error);
        if (status != RLCST_OK)
            return status;
        state->out_of_symbols = state->count > MAX_INTERVALS;
        void (*const steps[])(parser *) = {parser_count, parser_choose, parser_rewrite};
        for (size_t i = 0; i < COUNT_OF(steps) && !parser_failed(state); i++)
            steps[i](state);
        state->round++;
    }
    for (size_t i = 0; i < state->count; i++)
        parser_move_to_top(state, &state->intervals[i]);
    return RLCST_OK;
}

static void free_round_state(parser *state) {
    free(state->intervals);
    free(state->roles);
    free(state->overlaps);
    free(state->pairs);
    free(state->pair_table);
    free(state->symbols);
    free(state->powers);
}

rlcst_status parse_permutation(permutation *source, job *work, parse *parsed, rlcst_error *error) {
    *parsed = (parse){.label_count = source->label_count ? source->label_count : (uint32_t)source->count};
    parser state = {.parsed = parsed};
    uint64_t last = open_cycle(&state, source);
    size_t sorted = state.top_count;
    rlcst_status status = run_rounds(&state, source->count, work, error);
    free_round_state(&state);
    if (status == RLCST_OK && !parser_failed(&state))
        parser_read_top(&state, sorted, source->origin, last);
    free(state.spare);
    free(state.top);

    if (state.out_of_symbols)
        status = FAIL(error, RLCST_ERROR_LIMIT, "too many BWT runs for one index: split the collection");
    else if (state.out_of_memory)
        status = fail_memory(error);
    if (status != RLCST_OK)
        parse_free(parsed);
    return status;
}

void parse_free(parse *parsed) {
    free(parsed->rules);
    free(parsed->top);
    *parsed = (parse){0};
}
