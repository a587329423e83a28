/* rlcst_matches against brute force. */
#include "tests/support/indexing.h"
#include "tests/support/naive_matches.h"

static int collect(void *context, const rlcst_match *match) {
    buffer_append(context, match, sizeof *match);
    return 0;
}

static int compare_matches(const void *left, const void *right) {
    const rlcst_match *a = left, *b = right;
    const uint64_t first[] = {a->query, a->place.reverse, a->query_offset, a->place.record, a->place.offset};
    const uint64_t second[] = {b->query, b->place.reverse, b->query_offset, b->place.record, b->place.offset};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return (a->length > b->length) - (a->length < b->length);
}

static void assert_in_order(const rlcst_match *a, const rlcst_match *b, rlcst_match_kind kind) {
    if (a->query != b->query || a->place.reverse != b->place.reverse)
        require(2 * a->query + a->place.reverse < 2 * b->query + b->place.reverse);
    else if (kind == RLCST_MATCH_UNIQUE_IN_BOTH)
        require(a->place.record < b->place.record ||
                (a->place.record == b->place.record && a->place.offset < b->place.offset));
    else if (a->place.reverse)
        require(a->query_offset + a->length >= b->query_offset + b->length);
    else
        require(a->query_offset <= b->query_offset);
}

static void sort_matches(buffer *matches) {
    if (matches->size > 0)
        qsort(matches->bytes, matches->size / sizeof(rlcst_match), sizeof(rlcst_match), compare_matches);
}

static void assert_same_matches(const buffer *found, const buffer *expected) {
    assert_int_equal(found->size / sizeof(rlcst_match), expected->size / sizeof(rlcst_match));
    for (size_t at = 0; at < found->size; at += sizeof(rlcst_match))
        require(compare_matches(found->bytes + at, expected->bytes + at) == 0);
}

static buffer find_matches(const rlcst_index *index, const sample *queries,
                           const rlcst_match_options *options, uint64_t *capped) {
    rlcst_pattern *array = queries_of(queries);
    buffer found = {0};
    rlcst_error error;
    require_ok(
        rlcst_matches(rlcst_tree_of(index), array, queries->count, options, collect, &found, capped, &error),
        error);
    free(array);
    const rlcst_match *matches = (const rlcst_match *)found.bytes;
    for (size_t i = 1; i < found.size / sizeof *matches; i++)
        assert_in_order(&matches[i - 1], &matches[i], options->kind);
    return found;
}

/* Tries every kind and a limit, and returns how many matches there were. */
static size_t check_kinds(const rlcst_index *index, const sample *collection, const sample *queries,
                          rlcst_match_options options, uint64_t limit) {
    size_t total = 0;
    for (unsigned variant = 0; variant < 4; variant++) {
        options.kind = (rlcst_match_kind)min_u64(variant, RLCST_MATCH_ALL);
        options.max_occurrences = variant == 3 ? limit : 0;
        uint64_t capped;
        buffer expected = {0}, found = find_matches(index, queries, &options, &capped);
        assert_int_equal(naive_matches(collection, queries, &options, &expected), capped);
        sort_matches(&found);
        sort_matches(&expected);
        assert_same_matches(&found, &expected);
        total += found.size / sizeof(rlcst_match);
        buffer_free(&found);
        buffer_free(&expected);
    }
    return total;
}

static void check_samples(const rlcst_build_options *build, unsigned count, bool literal) {
    static const uint64_t MIN_LENGTHS[] = {12, 6, 20, 3, 9, 33, 1};
    size_t total = 0;
    for (unsigned number = 0; number < count; number++) {
        rlcst_match_options options = RLCST_MATCH_OPTIONS_INIT;
        options.min_length =
            MIN_LENGTHS[(number + literal + 2 * build->both_strands) % COUNT_OF(MIN_LENGTHS)];
        size_t size = options.min_length < 6 ? 120 : 700;
        sample collection = sample_make(number, size);
        if (collection.alphabet == RLCST_ALPHABET_DNA || !(build->both_strands || literal)) {
            collection.alphabet = literal ? RLCST_ALPHABET_LITERAL : collection.alphabet;
            options.reverse = collection.alphabet != RLCST_ALPHABET_BYTES && number % 5 != 3;
            options.forward = number % 5 != 4 || !options.reverse;
            sample queries = sample_queries(&collection, 3, size * 2 / 3, number);
            rlcst_index *index = sample_index(&collection, build);
            total += check_kinds(index, &collection, &queries, options, 2 + number % 5);
            rlcst_close(index);
            sample_free(&queries);
        }
        sample_free(&collection);
    }
    assert_true(total > 1000);
}

static void stored_trees_agree_with_brute_force(void **state) {
    (void)state;
    check_samples(&(rlcst_build_options)RLCST_BUILD_OPTIONS_INIT, 42, false);
}

static void n_matches_n_in_a_literal_one_off_tree(void **state) {
    (void)state;
    rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
    build.one_off_parts = RLCST_PART_SA | RLCST_PART_LCP;
    check_samples(&build, 28, true);
}

static void a_second_strand_in_the_index_changes_nothing(void **state) {
    (void)state;
    rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
    build.both_strands = true;
    check_samples(&build, 28, false);
}

/* A genome, and a copy of it with a few changes. */
static sample two_relatives(size_t length, uint64_t seed) {
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    char *letters = must_allocate(length, 1);
    for (size_t i = 0; i < length; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    sample_add(&collection, 0, letters, length);
    for (int change = 0; change < 4; change++)
        letters[random_below(&seed, length)] = "ACGT"[change];
    sample_add(&collection, 1, letters, length);
    free(letters);
    return collection;
}

static void cutting_a_long_query_loses_and_repeats_nothing(void **state) {
    (void)state;
    sample collection = two_relatives(450, 1), queries = sample_queries(&collection, 1, 45000, 2);
    rlcst_index *index = sample_index(&collection, NULL);
    rlcst_match_options options = RLCST_MATCH_OPTIONS_INIT;
    options.min_length = 7;
    options.reverse = true;
    assert_true(check_kinds(index, &collection, &queries, options, 1) > 1000);
    rlcst_close(index);
    sample_free(&queries);
    sample_free(&collection);
}

static void a_match_longer_than_any_chunk_stays_whole(void **state) {
    (void)state;
    enum { LENGTH = 60000 };
    sample collection = two_relatives(LENGTH, 3);
    rlcst_index *index = sample_index(&collection, NULL);
    buffer found = find_matches(index, &collection, &(rlcst_match_options)RLCST_MATCH_OPTIONS_INIT, NULL);
    const rlcst_match expected[] = {{0, 0, LENGTH, {0, 0, false}}, {1, 0, LENGTH, {1, 0, false}}};
    assert_same_matches(&found, &(buffer){.bytes = (uint8_t *)expected, .size = sizeof expected});
    buffer_free(&found);
    rlcst_close(index);
    sample_free(&collection);
}

static void threads_do_not_change_the_results(void **state) {
    (void)state;
    sample collection = two_relatives(5000, 4), queries = sample_queries(&collection, 4, 150000, 5);
    rlcst_index *index = sample_index(&collection, NULL);
    rlcst_match_options options = RLCST_MATCH_OPTIONS_INIT;
    options.reverse = true;
    options.threads = 1;
    buffer alone = find_matches(index, &queries, &options, NULL);
    options.threads = 5;
    buffer shared = find_matches(index, &queries, &options, NULL);
    assert_true(alone.size > 0);
    assert_same_matches(&shared, &alone);
    buffer_free(&alone);
    buffer_free(&shared);
    rlcst_close(index);
    sample_free(&queries);
    sample_free(&collection);
}

static int stop(void *context, const rlcst_match *match) {
    (void)match;
    return ++*(int *)context;
}

static rlcst_status try_options(const rlcst_index *index, rlcst_match_options options, int *calls) {
    const rlcst_pattern queries[] = {{NULL, 0}, {"ACGTTGCANGGATC", 14}};
    return rlcst_matches(rlcst_tree_of(index), queries, 2, &options, stop, calls, NULL, NULL);
}

static void bad_arguments_and_callbacks_end_the_work(void **state) {
    (void)state;
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&collection, 0, "ACGTTGCAGGATC", 13);
    rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
    build.one_off_parts = RLCST_PART_LCP;
    rlcst_index *index = sample_index(&collection, NULL), *partial = sample_index(&collection, &build);
    rlcst_match_options good = RLCST_MATCH_OPTIONS_INIT;
    good.min_length = 5;
    rlcst_match_options bad[] = {good, good, good, good};
    bad[0].min_length = 0;
    bad[1].forward = false;
    /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange) */
    bad[2].kind = (rlcst_match_kind)3;
    bad[3].size = 0;
    int calls = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(try_options(index, bad[i], &calls), RLCST_ERROR_ARGUMENT);
    assert_int_equal(try_options(partial, good, &calls), RLCST_ERROR_UNSUPPORTED);
    assert_int_equal(rlcst_matches(NULL, NULL, 0, NULL, stop, &calls, NULL, NULL), RLCST_ERROR_UNSUPPORTED);
    assert_int_equal(rlcst_matches(rlcst_tree_of(index), NULL, 0, NULL, stop, &calls, NULL, NULL), RLCST_OK);
    assert_int_equal(try_options(index, good, &calls), RLCST_STOPPED);
    good.kind = RLCST_MATCH_UNIQUE_IN_BOTH;
    assert_int_equal(try_options(index, good, &calls), RLCST_STOPPED);
    assert_int_equal(calls, 2);
    rlcst_close(index);
    rlcst_close(partial);
    sample_free(&collection);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_trees_agree_with_brute_force),
        cmocka_unit_test(n_matches_n_in_a_literal_one_off_tree),
        cmocka_unit_test(a_second_strand_in_the_index_changes_nothing),
        cmocka_unit_test(cutting_a_long_query_loses_and_repeats_nothing),
        cmocka_unit_test(a_match_longer_than_any_chunk_stays_whole),
        cmocka_unit_test(threads_do_not_change_the_results),
        cmocka_unit_test(bad_arguments_and_callbacks_end_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
