/* The genomes under nodes and patterns, against a scan of the records; and what the commands cannot show of
 * screening and PCR: cancelling, and bad arguments. */
#include "tests/support/indexing.h"
#include "tests/support/search_cases.h"

static void assert_shares(const rlcst_share *shares, size_t count, uint64_t *expected, uint64_t genomes) {
    size_t next = 0;
    for (uint64_t genome = 0; genome < genomes; genome++) {
        if (expected[genome] == 0)
            continue;
        require(next < count);
        assert_int_equal(shares[next].genome, genome);
        assert_int_equal(shares[next++].count, expected[genome]);
    }
    assert_int_equal(count, next);
}

static void check_patterns(search_case *one) {
    rlcst_error error;
    rlcst_tally *tally;
    require_ok(rlcst_tally_create(one->index, &tally, &error), error);
    uint64_t genomes = rlcst_genome_count(one->index);
    for (int round = 0; round < 20; round++) {
        char letters[12];
        size_t length = draw_pattern(one, letters, sizeof letters, round % 4 == 0), count;
        uint64_t *expected = must_allocate(genomes, sizeof *expected);
        position_list found = naive_positions(one->text, letters, length);
        for (size_t i = 0; i < found.count; i++) {
            rlcst_place place;
            require(rlcst_place_of(one->index, found.items[i], length, &place));
            expected[rlcst_record_genome(one->index, place.record)]++;
        }
        const rlcst_share *shares;
        require_ok(rlcst_tally_pattern(tally, letters, length, NULL, &shares, &count, &error), error);
        assert_shares(shares, count, expected, genomes);
        rlcst_node node = rlcst_find(one->index, letters, length);
        rlcst_status status = rlcst_tally_node(tally, node, &shares, &count, &error);
        assert_int_equal(status, rlcst_tree_of(one->index) ? RLCST_OK : RLCST_ERROR_UNSUPPORTED);
        if (status == RLCST_OK)
            assert_shares(shares, count, expected, genomes);
        free(found.items);
        free(expected);
    }
    rlcst_tally_free(tally);
}

static void patterns_and_their_nodes_have_the_genomes_of_a_scan(void **state) {
    (void)state;
    for_each_search_case(600, check_patterns);
}

static void the_root_has_every_letter_and_terminator(void **state) {
    (void)state;
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&collection, 0, "ACGTNNAC", 8);
    sample_add(&collection, 0, "GG", 2);
    sample_add(&collection, 1, "NNN", 3);
    sample_add(&collection, 2, "T", 1);
    rlcst_index *index = sample_index(&collection, NULL);
    rlcst_error error;
    rlcst_tally *tally;
    const rlcst_share *shares;
    size_t count;
    require_ok(rlcst_tally_create(index, &tally, &error), error);
    rlcst_node root = rlcst_root(rlcst_tree_of(index));
    assert_int_equal(rlcst_tally_node(tally, (rlcst_node){0, root.hi + 1}, &shares, &count, &error),
                     RLCST_ERROR_ARGUMENT);
    assert_int_equal(count, 0);
    require_ok(rlcst_tally_node(tally, root, &shares, &count, &error), error);
    assert_shares(shares, count, (uint64_t[]){5 + 3 + 3, 0, 2}, 3);
    rlcst_tally_free(tally);
    rlcst_close(index);
    sample_free(&collection);
}

static int count_screened(void *context, const rlcst_screened *result) {
    assert_int_equal(result->query, *(size_t *)context);
    return ++*(size_t *)context == 2;
}

static int count_amplicon(void *context, const rlcst_amplicon *product) {
    assert_int_equal(product->forward_mismatches, 1);
    assert_int_equal(product->reverse_mismatches, 0);
    return ++*(size_t *)context == 2;
}

static int cancel(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)context, (void)stage;
    assert_true(done <= total);
    return 1;
}

static int open_two_strands(void **state) {
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&collection, 0, "TTGACCTAGCAAAACTGGTCAATT", 24);
    sample_add(&collection, 1, "AATTGACCAGTTCTGCTAGGTCAA", 24);
    *state = sample_index(&collection, NULL);
    sample_free(&collection);
    return 0;
}

static int close_index(void **state) {
    rlcst_close(*state);
    return 0;
}

static void screening_stops_for_either_callback_and_refuses_bad_arguments(void **state) {
    const rlcst_tree *tree = rlcst_tree_of(*state);
    const rlcst_pattern queries[] = {{NULL, 0}, {"GACC", 4}, {"GACC", 4}, {NULL, 1}};
    rlcst_screen_options options = RLCST_SCREEN_OPTIONS_INIT;
    size_t seen = 0;
    assert_int_equal(rlcst_screen(tree, queries, 3, NULL, count_screened, &seen, NULL), RLCST_STOPPED);
    assert_int_equal(seen, 2);
    seen = 0;
    options.progress = cancel;
    assert_int_equal(rlcst_screen(tree, queries, 1, &options, count_screened, &seen, NULL), RLCST_STOPPED);
    assert_int_equal(rlcst_screen(tree, queries, 4, NULL, count_screened, &seen, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_screen(NULL, queries, 1, NULL, count_screened, &seen, NULL),
                     RLCST_ERROR_UNSUPPORTED);
    options.min_fraction = 1.5;
    assert_int_equal(rlcst_screen(tree, queries, 1, &options, count_screened, &seen, NULL),
                     RLCST_ERROR_ARGUMENT);
    assert_int_equal(seen, 0);
}

static void pcr_stops_for_either_callback_and_refuses_bad_primers(void **state) {
    const rlcst_primer_pair pairs[] = {
        {{"GACGTAGC", 8}, {"TTGACCAG", 8}}, {{"GAC-", 4}, {"TT", 2}}, {{"", 0}, {"TT", 2}}};
    rlcst_amplicon_options options = RLCST_AMPLICON_OPTIONS_INIT;
    options.mismatches = 1;
    size_t seen = 0;
    assert_int_equal(rlcst_amplicons(*state, pairs, 1, &options, count_amplicon, &seen, NULL, NULL),
                     RLCST_STOPPED);
    options.progress = cancel;
    assert_int_equal(rlcst_amplicons(*state, pairs, 1, &options, count_amplicon, &seen, NULL, NULL),
                     RLCST_STOPPED);
    for (size_t i = 1; i < COUNT_OF(pairs); i++)
        assert_int_equal(rlcst_amplicons(*state, &pairs[i], 1, NULL, count_amplicon, &seen, NULL, NULL),
                         RLCST_ERROR_ARGUMENT);
    assert_int_equal(seen, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_and_their_nodes_have_the_genomes_of_a_scan),
        cmocka_unit_test(the_root_has_every_letter_and_terminator),
        cmocka_unit_test(screening_stops_for_either_callback_and_refuses_bad_arguments),
        cmocka_unit_test(pcr_stops_for_either_callback_and_refuses_bad_primers),
    };
    return cmocka_run_group_tests(tests, open_two_strands, close_index);
}
