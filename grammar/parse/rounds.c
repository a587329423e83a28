#include "grammar/parse/rounds.h"

#include "grammar/parse/parser.h"

#include "support/base/bits.h"
#include "support/base/memory.h"
#include <inttypes.h>

static uint64_t count_points(const parser *state) {
    uint64_t points = 0;
    for (size_t i = 0; i < state->count; i++)
        points += state->intervals[i].length;
    return points;
}

static inline bool is_in_domain_order(const parser *state) {
    for (size_t i = 1; i < state->count; i++)
        if (state->intervals[i - 1].start + state->intervals[i - 1].length > state->intervals[i].start)
            return false;
    return true;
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
        parser_fits(state, 2 * state->count); /* the most overlaps */
        void (*const steps[])(parser *) = {parser_count, parser_choose, parser_rewrite};
        for (size_t i = 0; i < COUNT_OF(steps) && !parser_failed(state); i++)
            steps[i](state);
        state->round++;
        assert(parser_failed(state) || is_in_domain_order(state));
    }
    for (size_t i = 0; i < state->count; i++)
        parser_move_to_top(state, &state->intervals[i]);
    return RLCST_OK;
}

rlcst_status parse_permutation(permutation *source, job *work, parse *parsed, rlcst_error *error) {
    *parsed = (parse){.label_count = source->label_count ? source->label_count : (uint32_t)source->count};
    parser state = {.parsed = parsed, .most_symbols = work->most.grammar_symbols};
    uint64_t points, last = parser_open_cycle(&state, source, &points);
    size_t sorted = state.top_count;
    rlcst_status status = run_rounds(&state, source->count, work, error);
    parser_end_rounds(&state);
    if (status == RLCST_OK && !parser_failed(&state))
        parser_read_top(&state, sorted, source->origin, last);
    free(state.spare);
    free(state.top);

    if (state.out_of_symbols)
        status = FAIL(error, RLCST_ERROR_LIMIT,
                      "a grammar is past the limit of %" PRIu64 " symbols: split the collection",
                      state.most_symbols);
    else if (state.out_of_memory)
        status = fail_memory(error);
    assert(status != RLCST_OK || parse_expanded_length(parsed) == points - 1);
    if (status != RLCST_OK)
        parse_free(parsed);
    return status;
}
