/* The routines of rlcst/genomes.h and rlcst/markers.h. */
#include "../routine.h"

typedef struct screen_arguments {
    rlcst_screen_options options;
    patterns queries;
} screen_arguments;

static const screen_arguments screen_defaults = {.options = RLCST_SCREEN_OPTIONS_INIT};
static const field screen_fields[] = {
    FIELD(screen_arguments, queries),       OPTION(screen_arguments, length),
    OPTION(screen_arguments, min_fraction), OPTION(screen_arguments, threads),
    OPTION(screen_arguments, max_memory),   {0}};

static int send_screened(void *out, const rlcst_screened *result) {
    channel_begin(out);
    for (size_t i = 0; i < result->count; i++)
        PUT_NUMBERS(out, LANE_ROWS, result->query, result->shares[i].genome, result->shares[i].count,
                    result->total);
    return channel_commit(out);
}

static rlcst_status run_screen(work *own, void *arguments) {
    screen_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    return rlcst_screen(rlcst_tree_of(own->index), given->queries.items, given->queries.count,
                        &given->options, send_screened, &own->out, &own->error);
}

typedef struct amplicon_arguments {
    rlcst_amplicon_options options;
    patterns primers; /* forward and reverse in turn, which is the layout of rlcst_primer_pair */
} amplicon_arguments;

static const amplicon_arguments amplicons_defaults = {.options = RLCST_AMPLICON_OPTIONS_INIT};
static const field amplicons_fields[] = {
    FIELD(amplicon_arguments, primers),     OPTION(amplicon_arguments, max_length),
    OPTION(amplicon_arguments, exact_end),  OPTION(amplicon_arguments, mismatches),
    OPTION(amplicon_arguments, threads),    OPTION(amplicon_arguments, circular),
    OPTION(amplicon_arguments, max_memory), {0}};

static int send_amplicon(void *out, const rlcst_amplicon *product) {
    return SEND_NUMBERS(out, LANE_ROWS, product->pair, product->record, product->start, product->reverse,
                        product->end, product->forward_mismatches, product->reverse_mismatches);
}

static rlcst_status run_amplicons(work *own, void *arguments) {
    amplicon_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    size_t count = given->primers.count / 2;
    rlcst_pair_yield *yields = calloc(count + 1, sizeof *yields);
    if (!yields)
        return work_fail(own, RLCST_ERROR_MEMORY, "out of memory");
    rlcst_status status = rlcst_amplicons(own->index, (const rlcst_primer_pair *)given->primers.items, count,
                                          &given->options, send_amplicon, &own->out, yields, &own->error);
    channel_send(&own->out, LANE_SUMMARY, yields, count * sizeof *yields);
    free(yields);
    return status;
}

typedef struct marker_arguments {
    rlcst_marker_options options;
    numbers targets, others;
} marker_arguments;

static const marker_arguments markers_defaults = {.options = RLCST_MARKER_OPTIONS_INIT};
static const field markers_fields[] = {
    FIELD(marker_arguments, targets),     FIELD(marker_arguments, others),
    OPTION(marker_arguments, length),     OPTION(marker_arguments, min_targets),
    OPTION(marker_arguments, max_others), OPTION(marker_arguments, min_length),
    OPTION(marker_arguments, on),         OPTION(marker_arguments, threads),
    OPTION(marker_arguments, max_memory), {0}};

static int send_marker(void *out, const rlcst_region *marker) {
    return SEND_NUMBERS(out, LANE_ROWS, marker->record, marker->start, marker->end);
}

static rlcst_status run_markers(work *own, void *arguments) {
    marker_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    rlcst_genome_group targets = {given->targets.items, given->targets.count},
                       others = {given->others.items, given->others.count};
    rlcst_marker_limits limits = {0};
    rlcst_status status = rlcst_markers(rlcst_tree_of(own->index), &targets, others.genomes ? &others : NULL,
                                        &given->options, send_marker, &own->out, &limits, &own->error);
    SEND_NUMBERS(&own->out, LANE_SUMMARY, limits.min_targets, limits.max_others, limits.min_length);
    return status;
}

typedef struct frequent_arguments {
    rlcst_frequent_options options;
} frequent_arguments;

static const frequent_arguments frequent_defaults = {RLCST_FREQUENT_OPTIONS_INIT};
static const field frequent_fields[] = {OPTION(frequent_arguments, min_length),
                                        OPTION(frequent_arguments, max_length),
                                        OPTION(frequent_arguments, min_count),
                                        OPTION(frequent_arguments, min_genomes),
                                        OPTION(frequent_arguments, max_genomes),
                                        OPTION(frequent_arguments, unitigs),
                                        OPTION(frequent_arguments, threads),
                                        OPTION(frequent_arguments, max_memory),
                                        {0}};

static int send_string(void *out, const rlcst_frequent_string *string) {
    channel_begin(out);
    PUT_NUMBERS(out, LANE_ROWS, string->length, string->count);
    channel_put(out, LANE_LETTERS, string->letters, string->length);
    channel_put(out, LANE_ITEMS, string->shares, string->count * sizeof *string->shares);
    return channel_commit(out);
}

static rlcst_status run_frequent(work *own, void *arguments) {
    frequent_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    return rlcst_frequent_strings(own->index, &given->options, send_string, &own->out, &own->error);
}

const routine genome_routines[] = {
    ROUTINE(screen, true), ROUTINE(amplicons, true), ROUTINE(markers, true), ROUTINE(frequent, true), {0}};
