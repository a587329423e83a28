/* The routines of rlcst/matches.h. */
#include "../routine.h"

typedef struct match_arguments {
    rlcst_match_options options;
    patterns queries;
} match_arguments;

static const match_arguments matches_defaults = {.options = RLCST_MATCH_OPTIONS_INIT};
static const field matches_fields[] = {FIELD(match_arguments, queries),
                                       OPTION(match_arguments, min_length),
                                       OPTION(match_arguments, max_occurrences),
                                       OPTION(match_arguments, kind),
                                       OPTION(match_arguments, threads),
                                       OPTION(match_arguments, forward),
                                       OPTION(match_arguments, reverse),
                                       OPTION(match_arguments, max_memory),
                                       {0}};

static int send_match(void *out, const rlcst_match *match) {
    return SEND_NUMBERS(out, LANE_ROWS, match->query, match->query_offset, match->length,
                        PLACE(match->place));
}

static rlcst_status run_matches(work *own, void *arguments) {
    const match_arguments *given = arguments;
    uint64_t capped = 0;
    rlcst_status status = rlcst_matches(rlcst_tree_of(own->index), given->queries.items, given->queries.count,
                                        &given->options, send_match, &own->out, &capped, &own->error);
    SEND_NUMBERS(&own->out, LANE_SUMMARY, capped);
    return status;
}

typedef struct smem_arguments {
    rlcst_smem_options options;
    patterns queries;
} smem_arguments;

static const smem_arguments smems_defaults = {.options = RLCST_SMEM_OPTIONS_INIT};
static const field smems_fields[] = {FIELD(smem_arguments, queries),
                                     OPTION(smem_arguments, min_length),
                                     OPTION(smem_arguments, max_places),
                                     OPTION(smem_arguments, threads),
                                     OPTION(smem_arguments, forward_only),
                                     OPTION(smem_arguments, max_memory),
                                     {0}};

static int send_smem(void *out, const rlcst_smem *smem) {
    channel_begin(out);
    PUT_NUMBERS(out, LANE_ROWS, smem->query, smem->start, smem->end, smem->count, smem->place_count);
    for (size_t i = 0; i < smem->place_count; i++)
        PUT_NUMBERS(out, LANE_ITEMS, PLACE(smem->places[i]));
    return channel_commit(out);
}

static rlcst_status run_smems(work *own, void *arguments) {
    const smem_arguments *given = arguments;
    return rlcst_smems(rlcst_tree_of(own->index), given->queries.items, given->queries.count, &given->options,
                       send_smem, &own->out, &own->error);
}

typedef struct ms_arguments {
    rlcst_ms_options options;
    patterns queries;
} ms_arguments;

static const ms_arguments ms_defaults = {.options = RLCST_MS_OPTIONS_INIT};
static const field ms_fields[] = {FIELD(ms_arguments, queries),       OPTION(ms_arguments, threads),
                                  OPTION(ms_arguments, forward_only), OPTION(ms_arguments, lengths_only),
                                  OPTION(ms_arguments, max_memory),   {0}};

static int send_statistic(void *out, const rlcst_ms *statistic) {
    return SEND_NUMBERS(out, LANE_ROWS, statistic->query, statistic->offset, statistic->length,
                        PLACE(statistic->place));
}

static rlcst_status run_ms(work *own, void *arguments) {
    const ms_arguments *given = arguments;
    return rlcst_matching_statistics(rlcst_tree_of(own->index), given->queries.items, given->queries.count,
                                     &given->options, send_statistic, &own->out, &own->error);
}

const routine match_routines[] = {ROUTINE(matches, true), ROUTINE(smems, true), ROUTINE(ms, true), {0}};
