/* The estimates are fitted to the benchmark's collections; docs/forms.md has the forms that result. */
#include "cst/kinds/tree/choice.h"

#include "rlbwt/samples/marks.h"

#include <math.h>

/* Up to so many symbols a run, packed letters are smaller than runs, and a packed LCP than its grammar. */
enum { PACKED_BWT_RATIO = 14, PACKED_LCP_RATIO = 6 };

/* Up to here, a one-off job would spend more time on grammars than their size can win back. */
enum { ONE_OFF_RATIO = 32 };

/* A step of LF, in levels of a grammar. The packed BWT needs no search, and more of it stays in the cache. */
static const double PACKED_STEP = 0.125, RUNS_STEP = 0.6;

/* ISA is asked less often than SA. */
static const double ISA_WEIGHT = 0.5;

static unsigned speed_of(const index_source *source) {
    return source->options->speed ? source->options->speed : DEFAULT_SPEED;
}

/* 1.5 log2(n/r) bits for each run keep the price a like share of the index's size. */
static double default_price(const run_totals *runs) {
    return 1.5 * (double)(runs->count * bit_width(runs->length / runs->count));
}

/* Each step of the speed option doubles it, from nothing at 1. */
double price_of_a_level(const index_source *source, unsigned part) {
    double weight = part == RLCST_PART_ISA ? ISA_WEIGHT : 1;
    unsigned speed = speed_of(source);
    return speed > 1 ? weight * default_price(&source->runs) * (1U << speed) / (1 << DEFAULT_SPEED) : 0;
}

static double grammar_bits(const run_totals *runs) {
    double ratio = (double)runs->length / (double)runs->count;
    return (double)runs->count * bit_width(runs->length) * (1.5 + 0.45 * log2(ratio));
}

static double sample_bits(uint64_t length, unsigned shift, bool marked) {
    double samples = (double)length / (1U << shift), width = bit_width(length);
    if (!marked || shift == 0)
        return samples * width;
    return samples * (width - shift + 8) + (double)length / (double)MARK_BUCKET_ROWS * (width - shift);
}

/* Finds the spacing whose bits and walks cost least. False if a grammar would cost less still. */
static bool samples_pay(const run_totals *runs, double price_of_a_step, bool marked, unsigned *best) {
    double least = grammar_bits(runs);
    bool pays = false;
    for (unsigned shift = 0; shift <= MARK_MAX_SHIFT; shift++) {
        double cost =
            sample_bits(runs->length, shift, marked) + price_of_a_step * (double)low_mask(shift) / 2;
        if (cost < least) {
            least = cost;
            *best = shift;
            pays = true;
        }
    }
    return pays;
}

/* What only a minority of the genomes share takes most of ISA's grammar, and gets few of its queries. The
 * bound halves with each step of the speed option. */
static unsigned few_genomes(const index_source *source, uint64_t genomes) {
    uint64_t by_default = min_u64(2 * source->runs.length / source->runs.count, 2 * genomes / 5);
    return (unsigned)min_u64(by_default << DEFAULT_SPEED >> speed_of(source), UINT32_MAX);
}

tree_forms choose_forms(const index_source *source, uint64_t genomes) {
    const run_totals *runs = &source->runs;
    uint64_t ratio = runs->length / runs->count;
    tree_forms forms = ALL_GRAMMARS;
    /* Plain arrays only save time, so a one-off job whose budget has no room for them gets the small forms.
     */
    uint64_t plain_bytes = runs->length * (2 * bit_width(runs->length) + 16) / 8;
    if (source->options->one_off_parts &&
        (ratio >= ONE_OFF_RATIO || plain_bytes < job_budget(source->work) / 2))
        return ratio < ONE_OFF_RATIO
                   ? (tree_forms){FORM_PACKED, FORM_SAMPLES, FORM_SAMPLES, FORM_PACKED, FORM_PACKED, 0, 0, 0}
                   : forms;

    /* Even the smallest tree puts some price on time, or no walk would be too long. */
    double price = fmax(price_of_a_level(source, RLCST_PART_SA), default_price(runs) / 64);
    bool is_packed = ratio < PACKED_BWT_RATIO;
    double step = price * (is_packed ? PACKED_STEP : RUNS_STEP);
    if (samples_pay(runs, step, true, &forms.sa_shift))
        forms.sa = FORM_SAMPLES;
    if (samples_pay(runs, step * ISA_WEIGHT, false, &forms.isa_shift))
        forms.isa = FORM_SAMPLES;
    else if ((forms.thinned_up_to = few_genomes(source, genomes)) > 0)
        forms.isa = FORM_THINNED;
    if (ratio < PACKED_LCP_RATIO)
        forms.lcp = FORM_PACKED;
    if (is_packed) {
        forms.bwt = FORM_PACKED;
        /* Packed letters hold nothing that the BWT does not, and only make extraction faster. */
        forms.text = speed_of(source) == 1 && forms.isa == FORM_SAMPLES ? FORM_IMPLIED : FORM_PACKED;
    }
    return forms;
}
