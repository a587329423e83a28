#include "cst/build/advice.h"

#include <stdio.h>

enum {
    LEAST_LENGTH = 1 << 17, /* below this, an index of any kind is small */
    MESSAGE_SIZE = 256,
};
static const double SEVERAL_TIMES = 3, MANY_TIMES = 8;

/* Rough, from the benchmark's collections. */
static double expected_bits(rlcst_kind kind, rlcst_alphabet alphabet, const run_totals *runs) {
    static const double per_run[] = {[RLCST_KIND_RUNS] = 130, [RLCST_KIND_LZ] = 50, [RLCST_KIND_CDAWG] = 220};
    if (kind == RLCST_KIND_FM)
        return (double)runs->length * (alphabet == RLCST_ALPHABET_DNA ? 4 : 7);
    return (double)runs->count * per_run[kind];
}

static bool wants_advice(const rlcst_build_options *options, const run_totals *runs) {
    return options->warning && !options->one_off_parts && runs->length >= LEAST_LENGTH;
}

void advise_on_kind(const rlcst_build_options *options, const run_totals *runs) {
    rlcst_kind kind = options->kind, other = kind == RLCST_KIND_FM ? RLCST_KIND_LZ : RLCST_KIND_FM;
    /* A tree takes the forms that suit its input. */
    if (kind == RLCST_KIND_TREE || !wants_advice(options, runs) ||
        expected_bits(kind, options->alphabet, runs) <
            SEVERAL_TIMES * expected_bits(other, options->alphabet, runs))
        return;
    double ratio = (double)runs->length / (double)runs->count;
    char message[MESSAGE_SIZE];
    if (kind == RLCST_KIND_FM)
        snprintf(message, sizeof message,
                 "the input repeats much (%.0f symbols per BWT run), which kind 'fm' makes no use of: "
                 "--kind lz would be several times smaller",
                 ratio);
    else
        snprintf(
            message, sizeof message,
            "the input repeats little (%.1f symbols per BWT run), which makes kind '%s' large: to count, "
            "locate and extract only, --kind fm would be several times smaller",
            ratio, rlcst_kind_name(kind));
    options->warning(options->context, message);
}

void advise_on_graph(const rlcst_build_options *options, const run_totals *runs, uint64_t bytes) {
    if (wants_advice(options, runs) &&
        8 * (double)bytes > MANY_TIMES * expected_bits(RLCST_KIND_RUNS, options->alphabet, runs))
        options->warning(
            options->context,
            "the input has far more maximal repeats than BWT runs, which makes kind 'cdawg' large: "
            "to count, locate and extract only, --kind runs would be many times smaller");
}
