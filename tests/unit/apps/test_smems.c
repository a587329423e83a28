/* SMEMs and matching statistics against brute force. */
#include "tests/support/indexing.h"
#include "tests/support/naive_matches.h"

/* Follows the results along the queries' statistics. */
typedef struct checker {
    const sample *collection, *queries;
    naive_statistic **statistics;
    bool both_strands;
    uint64_t min_length, max_places;
    size_t query, offset; /* the letter after that of the last result */
    size_t results;
} checker;

/* An SMEM starts where the match of the letter before does not take in this one's. */
static bool starts_smem(const checker *own) {
    const naive_statistic *here = &own->statistics[own->query][own->offset];
    return here->length >= own->min_length && (own->offset == 0 || here[-1].length <= here->length);
}

/* Moves to the next letter that should have a result: any, if min_length is 0. False at the end. */
static bool seek_result(checker *own) {
    for (; own->query < own->queries->count; own->query++, own->offset = 0)
        for (; own->offset < own->queries->records[own->query].length; own->offset++)
            if (own->min_length == 0 || starts_smem(own))
                return true;
    return false;
}

static naive_statistic expect_result(checker *own, size_t query, uint64_t offset) {
    require(seek_result(own) && query == own->query && offset == own->offset);
    own->results++;
    return own->statistics[query][own->offset++];
}

static void assert_place(const checker *own, uint64_t offset, uint64_t length, rlcst_place place) {
    require(own->both_strands || !place.reverse);
    require(occurs_at(own->collection, own->queries->records[own->query].letters + offset, length, place));
}

static int check_smem(void *context, const rlcst_smem *smem) {
    checker *own = context;
    naive_statistic expected = expect_result(own, smem->query, smem->start);
    assert_int_equal(smem->end - smem->start, expected.length);
    assert_int_equal(smem->count, expected.count);
    assert_int_equal(smem->place_count, min_u64(expected.count, own->max_places));
    for (const rlcst_place *a = smem->places; a < smem->places + smem->place_count; a++) {
        assert_place(own, smem->start, expected.length, *a);
        for (const rlcst_place *b = smem->places; b < a; b++)
            require(a->record != b->record || a->offset != b->offset || a->reverse != b->reverse);
    }
    return 0;
}

static int check_statistic(void *context, const rlcst_ms *statistic) {
    checker *own = context;
    assert_int_equal(statistic->length, expect_result(own, statistic->query, statistic->offset).length);
    if (statistic->length > 0 && own->max_places > 0)
        assert_place(own, statistic->offset, statistic->length, statistic->place);
    else
        assert_int_equal(statistic->place.record, RLCST_NONE);
    return 0;
}

static size_t check_index(const rlcst_index *index, checker start, bool forward_only) {
    static const uint64_t MIN_LENGTHS[] = {0, 1, 5, 11, 19, 60};
    rlcst_pattern *array = queries_of(start.queries);
    size_t smems = 0, count = start.queries->count;
    for (size_t i = 0; i < COUNT_OF(MIN_LENGTHS); i++) {
        checker own = start;
        own.min_length = MIN_LENGTHS[i];
        rlcst_ms_options ms = {sizeof ms, 3, forward_only, own.max_places == 0, 0};
        rlcst_smem_options options = {sizeof options, own.min_length, own.max_places, 3, forward_only, 0};
        const rlcst_tree *tree = rlcst_tree_of(index);
        rlcst_error error;
        if (own.min_length == 0)
            require_ok(rlcst_matching_statistics(tree, array, count, &ms, check_statistic, &own, &error),
                       error);
        else
            require_ok(rlcst_smems(tree, array, count, &options, check_smem, &own, &error), error);
        assert_false(seek_result(&own));
        smems += own.min_length > 1 ? own.results : 0;
    }
    free(array);
    return smems;
}

/* On a stored tree, on a one-off tree, and on one of both strands where that can give the answers. */
static size_t check_queries(const sample *collection, const sample *queries, bool forward_only,
                            uint64_t max_places) {
    checker start = {.collection = collection, .queries = queries, .max_places = max_places};
    start.both_strands = !forward_only && collection->alphabet == RLCST_ALPHABET_DNA;
    start.statistics = must_allocate(queries->count, sizeof *start.statistics);
    for (size_t i = 0; i < queries->count; i++)
        start.statistics[i] = naive_statistics(collection, &queries->records[i], start.both_strands);
    size_t smems = 0;
    for (int variant = 0; variant < (start.both_strands ? 3 : 2); variant++) {
        rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
        build.one_off_parts = variant == 1 ? RLCST_PART_LCP | (max_places ? RLCST_PART_SA : 0) : 0;
        build.both_strands = variant == 2;
        rlcst_index *index = sample_index(collection, &build);
        smems += check_index(index, start, forward_only);
        rlcst_close(index);
    }
    for (size_t i = 0; i < queries->count; i++)
        free(start.statistics[i]);
    free(start.statistics);
    return smems;
}

static void check_samples(unsigned first, unsigned end, size_t query_count, size_t query_length) {
    size_t smems = 0;
    for (unsigned number = first; number < end; number++) {
        sample collection = sample_make(number, 900);
        sample queries = sample_queries(&collection, query_count, query_length, number);
        smems += check_queries(&collection, &queries, number % 4 == 3, number % 3 * (number % 2 ? 2 : 150));
        sample_free(&queries);
        sample_free(&collection);
    }
    assert_true(smems > 1000);
}

static void hard_and_random_collections_agree_with_brute_force(void **state) {
    (void)state;
    check_samples(0, 40, 4, 700);
}

static void more_reads_than_lanes_keep_their_order(void **state) {
    (void)state;
    check_samples(40, 44, 150, 40);
}

static void cutting_a_long_query_loses_and_repeats_nothing(void **state) {
    (void)state;
    check_samples(3, 5, 1, 46000);
    check_samples(49, 50, 1, 46000);
}

static int stop_at_smem(void *context, const rlcst_smem *smem) {
    *(rlcst_smem *)context = *smem;
    return 1;
}

static void a_palindrome_counts_once_on_each_strand(void **state) {
    (void)state;
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&collection, 0, "CCGAATTCAA", 10);
    for (int both = 0; both < 2; both++) {
        rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
        build.both_strands = both;
        rlcst_index *index = sample_index(&collection, &build);
        rlcst_smem_options options = RLCST_SMEM_OPTIONS_INIT;
        options.min_length = 6;
        rlcst_pattern query = {"AGAATTCT", 8};
        rlcst_smem found = {0};
        assert_int_equal(rlcst_smems(rlcst_tree_of(index), &query, 1, &options, stop_at_smem, &found, NULL),
                         RLCST_STOPPED);
        assert_true(found.start == 1 && found.end == 7 && found.count == 2);
        options.forward_only = true;
        assert_int_equal(rlcst_smems(rlcst_tree_of(index), &query, 1, &options, stop_at_smem, &found, NULL),
                         both ? RLCST_ERROR_UNSUPPORTED : RLCST_STOPPED);
        assert_int_equal(found.count, both ? 2 : 1);
        rlcst_close(index);
    }
    sample_free(&collection);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_and_random_collections_agree_with_brute_force),
        cmocka_unit_test(more_reads_than_lanes_keep_their_order),
        cmocka_unit_test(cutting_a_long_query_loses_and_repeats_nothing),
        cmocka_unit_test(a_palindrome_counts_once_on_each_strand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
