#include "grammar/parse/rounds.h"

#include "grammar/parse/parser.h"

/* Of a parse's time; reading the top level takes the rest. */
static const double ROUNDS_SHARE = 0.7;

/* The last rounds shorten a sequence of O(r) symbols, which saves space but adds height. They are cut off in
 * time to keep the height within O(log(n/r)). */
static bool run_rounds(parser *state, uint64_t intervals) {
    unsigned enough = 64 + 3 * bit_width(state->points / intervals);
    double first_junctions = (double)state->junctions.count;
    for (; state->junctions.count > 0 && state->round < PARSE_MAX_LEVELS; state->round++) {
        if (state->round >= enough && state->live_points <= 8 * intervals)
            break;
        double left = (double)state->junctions.count / first_junctions;
        if (!job_reach(state->scans.work, left < 1 ? ROUNDS_SHARE * (1 - left) : 0) ||
            !parser_choose(state) || !parser_make_rules(state) || !parser_rewrite(state))
            return false;
    }
    spill_free(&state->claims);
    return true;
}

bool parse_permutation(permutation *source, parse *parsed) {
    uint64_t intervals = source->intervals.count;
    parser state;
    bool ok = parser_open(&state, source, parsed) && run_rounds(&state, intervals) &&
              parser_read_top(&state, source->origin) && job_reach(state.scans.work, 1);
    parser_free(&state);
    if (!ok)
        parse_free(parsed);
    return ok;
}
