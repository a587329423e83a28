/* Grammars on their own: parses of any permutation of intervals, their bounds, and arrays of very large
 * values. */
#include "cst/kinds/tree/differences.h"
#include "cst/parts/open.h"
#include "grammar/array/layout.h"
#include "grammar/array/open.h"
#include "grammar/parse/rounds.h"
#include "support/spill/bits.h"
#include "tests/support/naive.h"
#include "tests/support/plain_parse.h"

static job work;

/* Intervals in domain order; their starts are not used. */
typedef struct plain_permutation {
    interval *intervals;
    size_t count;
    uint64_t label_count, origin, points;
} plain_permutation;

static void must_parse(const plain_permutation *plain, parse *parsed) {
    permutation source = permutation_make(&work, plain->points, plain->count + plain->label_count);
    source.label_count = plain->label_count;
    source.origin = plain->origin;
    for (uint64_t i = 0, start = 0; i < plain->count; start += plain->intervals[i++].length) {
        interval at = plain->intervals[i];
        append_words(&source.intervals, (uint64_t[]){start, at.image, at.length, at.symbol}, INTERVAL_WORDS);
    }
    require(parse_permutation(&source, parsed));
}

static uint64_t *expand_symbol(const plain_parse *parsed, uint64_t symbol, uint64_t *out) {
    if (symbol < parsed->label_count) {
        *out = symbol;
        return out + 1;
    }
    plain_rule rule = parsed->rules[symbol - parsed->label_count];
    const uint64_t *end = out + rule.length;
    out = expand_symbol(parsed, rule.left, out);
    while (out < end)
        out = expand_symbol(parsed, rule.right, out);
    return out;
}

/* Intervals of random lengths in a random order. */
static plain_permutation random_permutation(uint64_t *seed) {
    size_t order[12] = {0}, count = 2 + random_below(seed, COUNT_OF(order) - 1);
    uint64_t labels = random_below(seed, 4);
    plain_permutation made = {must_allocate(count, sizeof(interval)), count, labels, 0, 0};
    for (size_t i = 0; i < count; i++) {
        size_t place = random_below(seed, i + 1);
        order[i] = order[place];
        order[place] = i;
        made.intervals[i] = (interval){.length = 1 + random_below(seed, 1U << random_below(seed, 11)),
                                       .symbol = labels ? random_below(seed, labels) : i};
    }
    for (size_t i = 0; i < count; i++) {
        made.intervals[order[i]].image = made.points;
        made.points += made.intervals[order[i]].length;
    }
    made.origin = random_below(seed, made.points);
    return made;
}

/* Writes the labels along the origin's cycle, a point at a time, and returns how many. */
static uint64_t follow_cycle(const plain_permutation *source, uint64_t *labels) {
    uint64_t count = 0, point = source->origin;
    do {
        const interval *holder = source->intervals;
        for (; point >= holder->length; holder++)
            point -= holder->length;
        labels[count++] = holder->symbol;
        point += holder->image;
    } while (point != source->origin);
    return count;
}

static void a_parse_expands_to_the_labels_along_the_cycle(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int parsed_count = 0; parsed_count < 400;) {
        plain_permutation source = random_permutation(&seed);
        uint64_t *expected = must_allocate(source.points, sizeof *expected),
                 *actual = must_allocate(source.points, sizeof *actual);
        if (follow_cycle(&source, expected) == source.points) {
            parse parsed;
            must_parse(&source, &parsed);
            plain_parse plain = plain_of_parse(&parsed);
            uint64_t *end = actual;
            for (size_t i = 0; i < plain.top_count; i++)
                end = expand_symbol(&plain, plain.top[i], end);
            assert_int_equal(end - actual, source.points - 1);
            assert_memory_equal(actual, expected, (source.points - 1) * sizeof *actual);
            free(plain.rules);
            free(plain.top);
            parse_free(&parsed);
            parsed_count++;
        }
        free(source.intervals);
        free(expected);
        free(actual);
    }
}

static unsigned parse_height(const parse *parsed) {
    plain_parse plain = plain_of_parse(parsed);
    uint8_t *heights = must_allocate(parse_symbol_count(parsed), 1);
    unsigned height = 0;
    for (size_t i = 0; i < plain.rule_count; i++) {
        uint64_t below = max_u64(heights[plain.rules[i].left], heights[plain.rules[i].right]);
        heights[plain.label_count + i] = (uint8_t)(below + 1);
        height = (unsigned)max_u64(height, below + 1);
    }
    free(heights);
    free(plain.rules);
    free(plain.top);
    return height;
}

/* Frees the parse. */
static array must_open(parse *parsed, spill_list *steps, uint64_t first, array_plan plan, buffer *bytes,
                       array_shape *shape) {
    rlcst_error error;
    array cells;
    spill_list built = spill_make(&work, 1);
    require(array_build(parsed, steps, first, plan, &built) && spill_into_buffer(&built, bytes));
    require_ok(array_open(&cells, span_of(bytes), "test", parsed->length + 1, plan.minima, shape, &error),
               error);
    return cells;
}

/* The theorem hides constants; these small ones hold on every sample, where n/r goes from 1 to 100,000. */
static void size_and_height_keep_to_the_papers_bounds(void **state) {
    (void)state;
    bool (*const describe[])(const run_store *, job *,
                             differences *) = {differences_of_sa, differences_of_isa, differences_of_lcp};
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 2; number++) {
        sample collection = sample_make(number, number < 6 && number != 3 ? 200000 : 20000);
        naive_text text = naive_make(&collection, false);
        run_list runs = naive_runs(&text);
        run_store stored = store_runs(&runs, &work);
        uint64_t log_ratio = bit_width(runs.length / runs.count);
        for (size_t i = 0; i < COUNT_OF(describe); i++) {
            differences steps;
            parse parsed;
            require(describe[i](&stored, &work, &steps) && parse_permutation(&steps.cycle, &parsed));
            assert_in_range(parsed.rules.count + parsed.top.count, 1, 2 * runs.count * log_ratio);
            assert_in_range(parse_height(&parsed), 0, 2 * bit_width(runs.length));
            buffer bytes = {0};
            array_shape shape;
            must_open(&parsed, &steps.by_label, steps.first, (array_plan){i == 2, 0, 0}, &bytes, &shape);
            assert_in_range(shape.slots, 1, 3 * runs.count * log_ratio);
            assert_in_range(shape.height, 1, 6 + log_ratio);
            buffer_free(&bytes);
            differences_free(&steps);
        }
        spill_free(&stored.items);
        free(runs.items);
        naive_free(&text);
        sample_free(&collection);
    }
}

enum { CELLS = 3000, LABELS = 300 };

/* A rotation of the points, cut into intervals whose differences are of about `bits` bits. */
static plain_permutation random_array(unsigned bits, uint64_t *seed, spill_list *by_label, uint64_t *values) {
    enum { SHIFT = 1117, LENGTH = CELLS / LABELS };
    plain_permutation source = {must_allocate(LABELS, sizeof(interval)), LABELS, 0, 0, CELLS};
    uint64_t steps[LABELS], labels[CELLS];
    for (uint64_t i = 0, start = 0; i < LABELS; start += source.intervals[i++].length) {
        uint64_t length = LENGTH + (i == (CELLS - SHIFT) / LENGTH - 1 ? (CELLS - SHIFT) % LENGTH : 0);
        source.intervals[i] =
            (interval){start, (start + SHIFT) % CELLS, i + 1 < LABELS ? length : CELLS - start, i};
        steps[i] = random_below(seed, (uint64_t)2 << bits) - ((uint64_t)1 << bits);
        append_words(by_label, &steps[i], 1);
    }
    require(follow_cycle(&source, labels) == CELLS);
    values[0] = (uint64_t)CELLS << bits;
    for (size_t i = 1; i < CELLS; i++)
        values[i] = values[i - 1] + steps[labels[i - 1]];
    return source;
}

static void check_against_values(const part_queries *queries, const array *cells, const uint64_t *values,
                                 uint64_t *seed) {
    uint64_t decoded[CELLS];
    queries->cells.range(cells, 0, CELLS, decoded);
    assert_memory_equal(decoded, values, sizeof decoded);
    for (int try = 0; try < 200; try++) {
        uint64_t lo = random_below(seed, CELLS - 1),
                 hi = lo + 2 + random_below(seed, min_u64(CELLS - lo - 1, 200));
        uint64_t least = UINT64_MAX, after = lo;
        for (uint64_t i = lo + 1; i < hi; i++)
            least = min_u64(least, values[i]);
        while (after < CELLS && values[after] >= least)
            after++;
        assert_int_equal(queries->cells.get(cells, lo), values[lo]);
        assert_int_equal(queries->nodes.string_depth(cells, (rlcst_node){lo, hi}), least);
        assert_int_equal(queries->nodes.first_below(cells, lo, least), after < CELLS ? after : RLCST_NONE);
    }
}

static void portable_and_vector_code_read_values_of_every_width(void **state) {
    (void)state;
    for (unsigned bits = 0; bits <= 34; bits++) {
        spill_list steps = spill_make(&work, 7);
        uint64_t values[CELLS], seed = bits;
        plain_permutation source = random_array(bits, &seed, &steps, values);
        for (vector_level most = VECTORS_NONE; most <= VECTORS_AVX512; most++) {
            limit_vectors(most);
            buffer bytes = {0};
            array_shape shape;
            parse parsed;
            must_parse(&source, &parsed);
            array cells = must_open(&parsed, &steps, values[0], (array_plan){true, bits % 3 * 5000.0, 0},
                                    &bytes, &shape);
            assert_true(cpu_vectors() <= most);
            const part_queries *queries = grammar_queries_for(cpu_vectors());
            assert_int_equal(queries == grammar_queries_for(VECTORS_NONE), cpu_vectors() == VECTORS_NONE);
            check_against_values(queries, &cells, values, &seed);
            buffer_free(&bytes);
        }
        spill_free(&steps);
        free(source.intervals);
    }
}

int main(void) {
    job_init(&work, 2);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_parse_expands_to_the_labels_along_the_cycle),
        cmocka_unit_test(size_and_height_keep_to_the_papers_bounds),
        cmocka_unit_test(portable_and_vector_code_read_values_of_every_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
