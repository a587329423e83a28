/* SA, ISA, LCP and the queries on them, against plain arrays. */
#include "tests/support/tree_cases.h"

enum { TRIES = 400 };

/* Short ranges as often as long ones. */
static rlcst_node random_range(uint64_t *seed, uint64_t length) {
    uint64_t lo = random_below(seed, length);
    uint64_t longest = min_u64(length - lo, (uint64_t)1 << random_below(seed, 16));
    return (rlcst_node){lo, lo + 1 + random_below(seed, longest)};
}

static void check_cells(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_text *text = &naive->text;
    rlcst_error error;
    rlcst_status verdict = rlcst_verify(rlcst_index_of(tree), 1, &error);
    assert_true(verdict == RLCST_OK || verdict == RLCST_ERROR_UNSUPPORTED);
    for (uint64_t i = 0; i < text->length; i++) {
        assert_int_equal(rlcst_sa(tree, i), text->sa[i]);
        assert_int_equal(rlcst_isa(tree, i), text->isa[i]);
        assert_int_equal(rlcst_lcp(tree, i), text->lcp[i]);
        uint64_t before = (text->sa[i] + text->length - 1) % text->length;
        assert_int_equal(rlcst_bwt(tree, i), text->symbols[before]);
        assert_int_equal(rlcst_lf(tree, i), text->isa[before]);
        assert_int_equal(rlcst_lf_inverse(tree, text->isa[before]), i);
    }
    for (int try = 0; try < TRIES; try++) {
        uint64_t position = random_below(seed, text->length), shared = 0;
        uint64_t other = text->sa[min_u64(text->isa[position] + random_below(seed, 4), text->length - 1)];
        while (text->symbols[position + shared] >= 0 &&
               text->symbols[position + shared] == text->symbols[other + shared])
            shared++;
        assert_int_equal(rlcst_lce(tree, position, other), shared);
    }
}

static void cells_equal_the_plain_arrays(void **state) {
    (void)state;
    for_each_tree(check_cells);
}

static void check_ranges_and_batches(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_text *text = &naive->text;
    const struct {
        size_t (*range)(const rlcst_tree *, uint64_t, size_t, uint64_t *);
        void (*batch)(const rlcst_tree *, const uint64_t *, size_t, uint64_t *);
        const uint64_t *expected;
    } arrays[] = {{rlcst_sa_range, rlcst_sa_batch, text->sa},
                  {rlcst_isa_range, rlcst_isa_batch, text->isa},
                  {rlcst_lcp_range, rlcst_lcp_batch, text->lcp}};
    uint64_t *values = must_allocate(text->length + TRIES, sizeof *values), wanted[TRIES];
    for (size_t a = 0; a < COUNT_OF(arrays); a++) {
        assert_int_equal(arrays[a].range(tree, 0, text->length + 9, values), text->length);
        assert_memory_equal(values, arrays[a].expected, text->length * sizeof *values);
        for (int try = 0; try < TRIES / 4; try++) {
            rlcst_node range = random_range(seed, text->length);
            size_t count = range.hi - range.lo;
            values[count] = RLCST_NONE;
            assert_int_equal(arrays[a].range(tree, range.lo, count, values), count);
            assert_int_equal(memcmp(values, arrays[a].expected + range.lo, count * sizeof *values), 0);
            assert_int_equal(values[count], RLCST_NONE);
        }
        for (size_t i = 0; i < TRIES; i++)
            values[i] = wanted[i] = random_below(seed, text->length + text->length / 50 + 1);
        arrays[a].batch(tree, values, TRIES, values);
        for (size_t i = 0; i < TRIES; i++)
            assert_int_equal(values[i],
                             wanted[i] < text->length ? arrays[a].expected[wanted[i]] : RLCST_NONE);
    }
    free(values);
}

static void ranges_and_batches_equal_the_plain_arrays(void **state) {
    (void)state;
    for_each_tree(check_ranges_and_batches);
}

static void check_minima(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_text *text = &naive->text;
    uint64_t *rows = must_allocate(text->length, sizeof *rows);
    for (int try = 0; try < TRIES; try++) {
        rlcst_node range =
            try % 4 ? random_range(seed, text->length) : naive->nodes[random_below(seed, naive->count)].rows;
        size_t count = 0;
        for (uint64_t row = range.lo; row < range.hi; row++) {
            if (count && text->lcp[row] < text->lcp[rows[0]])
                count = 0;
            if (!count || text->lcp[row] == text->lcp[rows[0]])
                rows[count++] = row;
        }
        assert_int_equal(rlcst_rmq(tree, range.lo, range.hi), rows[0]);
        uint64_t nth = random_below(seed, count);
        assert_int_equal(rlcst_rmq_nth(tree, range.lo, range.hi, nth), rows[nth]);
        assert_int_equal(rlcst_rmq_nth(tree, range.lo, range.hi, count - 1), rows[count - 1]);
        assert_int_equal(rlcst_rmq_nth(tree, range.lo, range.hi, count), RLCST_NONE);
    }
    free(rows);
}

static void every_minimum_of_a_range_is_found(void **state) {
    (void)state;
    for_each_tree(check_minima);
}

static uint64_t scan_below(const naive_text *text, uint64_t row, uint64_t threshold, int step) {
    do
        row += (uint64_t)step;
    while (row < text->length && text->lcp[row] >= threshold);
    return row < text->length ? row : RLCST_NONE;
}

static void check_smaller_values(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_text *text = &naive->text;
    for (int try = 0; try < TRIES; try++) {
        uint64_t row = random_below(seed, text->length);
        uint64_t threshold = random_below(seed, try % 2 ? 8 : text->lcp[row] + 3);
        assert_int_equal(rlcst_psv(tree, row), scan_below(text, row, text->lcp[row], -1));
        assert_int_equal(rlcst_nsv(tree, row), scan_below(text, row, text->lcp[row], 1));
        assert_int_equal(rlcst_psv_below(tree, row, threshold), scan_below(text, row, threshold, -1));
        assert_int_equal(rlcst_nsv_below(tree, row, threshold), scan_below(text, row, threshold, 1));
        assert_int_equal(rlcst_nsv_below(tree, row, UINT64_MAX), scan_below(text, row, UINT64_MAX, 1));
    }
}

static void smaller_values_equal_a_scan(void **state) {
    (void)state;
    for_each_tree(check_smaller_values);
}

static int letter_in_row(const naive_text *text, uint64_t row) {
    return text->symbols[(text->sa[row] + text->length - 1) % text->length];
}

static void check_run_starts(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_text *text = &naive->text;
    for (int try = 0; try < TRIES; try++) {
        uint64_t from = try ? random_below(seed, text->length) : 0, starts[3];
        size_t found = rlcst_run_starts(tree, from, starts, COUNT_OF(starts)), expected = 0;
        for (uint64_t row = from; row < text->length && expected < COUNT_OF(starts); row++) {
            int letter = letter_in_row(text, row);
            if (row > 0 && letter != RLCST_TERMINATOR && letter == letter_in_row(text, row - 1))
                continue;
            assert_true(expected < found);
            assert_int_equal(starts[expected++], row);
        }
        assert_int_equal(found, expected);
    }
}

static void run_starts_equal_a_scan(void **state) {
    (void)state;
    for_each_tree(check_run_starts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_equal_the_plain_arrays),
        cmocka_unit_test(ranges_and_batches_equal_the_plain_arrays),
        cmocka_unit_test(every_minimum_of_a_range_is_found),
        cmocka_unit_test(smaller_values_equal_a_scan),
        cmocka_unit_test(run_starts_equal_a_scan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
