/* The routines of rlcst/repeats.h and rlcst/mums.h. */
#include "../routine.h"

typedef struct repeat_arguments {
    rlcst_repeat_options options;
} repeat_arguments;

static const repeat_arguments repeats_defaults = {RLCST_REPEAT_OPTIONS_INIT};
static const field repeats_fields[] = {OPTION(repeat_arguments, kind),
                                       OPTION(repeat_arguments, threads),
                                       OPTION(repeat_arguments, min_length),
                                       OPTION(repeat_arguments, max_length),
                                       OPTION(repeat_arguments, min_count),
                                       OPTION(repeat_arguments, max_count),
                                       OPTION(repeat_arguments, min_genomes),
                                       OPTION(repeat_arguments, max_genomes),
                                       OPTION(repeat_arguments, max_per_genome),
                                       OPTION(repeat_arguments, both_strands),
                                       OPTION(repeat_arguments, with_letters),
                                       OPTION(repeat_arguments, with_occurrences),
                                       OPTION(repeat_arguments, with_genome_counts),
                                       OPTION(repeat_arguments, max_memory),
                                       OPTION(repeat_arguments, genome),
                                       {0}};

static void put_occurrences(channel *out, const rlcst_occurrence *occurrences, uint64_t count) {
    for (uint64_t i = 0; i < count; i++)
        PUT_NUMBERS(out, LANE_ITEMS, PLACE(occurrences[i].place));
}

/* The genomes' counts, if they are wanted, are further columns. */
static int send_repeat(void *context, const rlcst_repeat *repeat) {
    work *own = context;
    channel *out = &own->out;
    uint64_t letters = repeat->letters ? repeat->length : 0, listed = repeat->occurrences ? repeat->count : 0;
    channel_begin(out);
    PUT_NUMBERS(out, LANE_ROWS, repeat->length, repeat->count, PLACE(repeat->place), letters, listed);
    if (repeat->genome_counts)
        channel_put(out, LANE_ROWS, repeat->genome_counts, rlcst_genome_count(own->index) * sizeof(uint64_t));
    channel_put(out, LANE_LETTERS, repeat->letters, letters);
    put_occurrences(out, repeat->occurrences, listed);
    return channel_commit(out);
}

static rlcst_status run_repeats(work *own, void *arguments) {
    repeat_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    return rlcst_repeats(own->index, &given->options, send_repeat, own, &own->error);
}

static int send_pair(void *out, const rlcst_pair *pair) {
    uint64_t letters = pair->letters ? pair->length : 0;
    channel_begin(out);
    PUT_NUMBERS(out, LANE_ROWS, pair->length, PLACE(pair->first), PLACE(pair->second), letters);
    channel_put(out, LANE_LETTERS, pair->letters, letters);
    return channel_commit(out);
}

static rlcst_status run_pairs(work *own, void *arguments) {
    repeat_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    return rlcst_repeat_pairs(own->index, &given->options, send_pair, &own->out, &own->error);
}

typedef struct self_arguments {
    rlcst_repeat_match_options options;
    patterns letters; /* one */
} self_arguments;

static const self_arguments repeat_match_defaults = {.options = RLCST_REPEAT_MATCH_OPTIONS_INIT};
static const field repeat_match_fields[] = {FIELD(self_arguments, letters),
                                            OPTION(self_arguments, min_length),
                                            OPTION(self_arguments, threads),
                                            OPTION(self_arguments, forward_only),
                                            OPTION(self_arguments, tandem_only),
                                            OPTION(self_arguments, max_memory),
                                            {0}};

static rlcst_status run_repeat_match(work *own, void *arguments) {
    self_arguments *given = arguments;
    const rlcst_pattern *sequence = given->letters.items;
    REPORT_PROGRESS(own, given->options);
    return rlcst_repeat_match(sequence->letters, sequence->length, &given->options, send_pair, &own->out,
                              &own->error);
}

typedef struct mum_arguments {
    rlcst_mum_options options;
} mum_arguments;

static const mum_arguments mums_defaults = {RLCST_MUM_OPTIONS_INIT};
static const field mums_fields[] = {
    OPTION(mum_arguments, min_length),     OPTION(mum_arguments, min_genomes),
    OPTION(mum_arguments, max_per_genome), OPTION(mum_arguments, max_count),
    OPTION(mum_arguments, threads),        OPTION(mum_arguments, forward_only),
    OPTION(mum_arguments, max_memory),     {0}};

static int send_mum(void *out, const rlcst_mum *mum) {
    channel_begin(out);
    PUT_NUMBERS(out, LANE_ROWS, mum->length, mum->count);
    put_occurrences(out, mum->occurrences, mum->count);
    return channel_commit(out);
}

static rlcst_status run_mums(work *own, void *arguments) {
    mum_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    return rlcst_mums(own->index, &given->options, send_mum, &own->out, &own->error);
}

const routine repeat_routines[] = {ROUTINE(repeats, true),
                                   ROUTINE_WITH(pairs, repeats, true),
                                   ROUTINE(repeat_match, false),
                                   ROUTINE(mums, true),
                                   {0}};
