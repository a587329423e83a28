/* Hits with mismatches, cores, strands and limits in every kind of index, against a scan of the records. */
#include "support/sequence/alphabet.h"
#include "tests/support/indexing.h"
#include "tests/support/search_cases.h"

enum { LONGEST = 40, PATTERNS = 3 };

/* A hit as one number, with its mismatches in the lowest four bits. */
static uint64_t hit_number(const rlcst_hit *hit) {
    return (((hit->pattern << 20 | hit->place.record) << 20 | hit->place.offset) << 1 | hit->place.reverse)
               << 4 |
           hit->mismatches;
}

static int collect_hit(void *context, const rlcst_hit *hit) {
    return collect_positions(context, &(uint64_t){hit_number(hit)}, 1);
}

/* More than any budget if the place is no hit at all. */
static unsigned mismatches_at(const sample *collection, rlcst_place place, rlcst_pattern pattern,
                              const rlcst_hit_options *options) {
    const char *letters = collection->records[place.record].letters + place.offset;
    size_t core = options->core_offset;
    if (core == RLCST_NONE)
        core = (pattern.length - min_u64(options->core_length, pattern.length)) / 2;
    unsigned mismatches = 0;
    for (size_t i = 0; i < pattern.length && mismatches <= options->mismatches; i++) {
        int letter =
            alphabet_fold(collection->alphabet, (uint8_t)letters[place.reverse ? pattern.length - 1 - i : i]);
        if (letter < 0)
            return UINT8_MAX;
        if (place.reverse)
            letter = letter == 'A' ? 'T' : letter == 'C' ? 'G' : letter == 'G' ? 'C' : 'A';
        if (letter != (uint8_t)pattern.letters[i])
            mismatches += i >= core && i - core < options->core_length ? UINT8_MAX : 1;
    }
    return mismatches;
}

static void scan(const search_case *one, size_t number, rlcst_pattern pattern,
                 const rlcst_hit_options *options, position_list *hits) {
    bool both = options->both_strands || rlcst_has_both_strands(one->index);
    for (uint64_t record = 0; record < one->collection->count; record++)
        for (uint64_t offset = 0; offset + pattern.length <= one->collection->records[record].length;
             offset++)
            for (int reverse = 0; reverse <= both; reverse++) {
                rlcst_hit hit = {number, {record, offset, reverse}, 0};
                hit.mismatches = mismatches_at(one->collection, hit.place, pattern, options);
                if (hit.mismatches <= options->mismatches)
                    collect_hit(hits, &hit);
            }
}

/* The limit keeps as many of each number of mismatches as it has room for, fewest first. */
static void check_limit(const search_case *one, rlcst_pattern pattern, rlcst_hit_options options) {
    position_list all = {0}, kept = {0};
    scan(one, 0, pattern, &options, &all);
    options.max_hits = all.count / 2;
    rlcst_error error;
    require_ok(rlcst_locate_hits(one->index, &pattern, 1, &options, collect_hit, &kept, &error), error);
    assert_int_equal(kept.count, options.max_hits ? options.max_hits : all.count);
    for (size_t mismatches = 0, room = kept.count; mismatches <= options.mismatches; mismatches++) {
        size_t available = 0, taken = 0;
        for (size_t i = 0; i < all.count; i++)
            available += all.items[i] % 16 == mismatches;
        for (size_t i = 0; i < kept.count; i++)
            taken += kept.items[i] % 16 == mismatches;
        assert_int_equal(taken, min_u64(available, room));
        room -= taken;
    }
    free(all.items);
    free(kept.items);
}

static void check_options(search_case *one, const rlcst_hit_options *options) {
    char letters[PATTERNS][LONGEST];
    rlcst_pattern patterns[PATTERNS];
    uint64_t counts[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++) {
        size_t length =
            draw_pattern(one, letters[i], 1 + random_below(&one->seed, LONGEST), options->mismatches);
        if (i == 0 && one->collection->alphabet == RLCST_ALPHABET_DNA)
            letters[i][random_below(&one->seed, length)] = 'N';
        patterns[i] = (rlcst_pattern){letters[i], length};
    }
    rlcst_error error;
    position_list actual = {0}, expected = {0};
    require_ok(rlcst_count_hits(one->index, patterns, PATTERNS, options, counts, &error), error);
    require_ok(rlcst_locate_hits(one->index, patterns, PATTERNS, options, collect_hit, &actual, &error),
               error);
    for (size_t i = 0; i < PATTERNS; i++) {
        size_t before = expected.count;
        scan(one, i, patterns[i], options, &expected);
        assert_int_equal(counts[i], expected.count - before);
    }
    assert_same_positions(&actual, &expected);
    check_limit(one, patterns[1], *options);
}

static void check_budgets(search_case *one) {
    static const unsigned budgets[] = {0, 1, 1, 2, 2, 3, 4, RLCST_MAX_MISMATCHES};
    bool schemes = rlcst_is_bidirectional(one->index);
    for (unsigned i = 0; i < COUNT_OF(budgets) - (schemes ? 0 : 2); i++) {
        rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
        options.mismatches = budgets[i];
        options.both_strands = one->collection->alphabet == RLCST_ALPHABET_DNA && random_next(&one->seed) % 2;
        options.core_length = i == 2 || i == 4 ? 1 + random_below(&one->seed, 12) : 0;
        options.core_offset = i == 2 ? random_below(&one->seed, 12) : RLCST_NONE;
        check_options(one, &options);
    }
}

static void hits_equal_a_scan_of_the_records(void **state) {
    (void)state;
    for_each_search_case(600, check_budgets);
}

static rlcst_index *index_of(const char *letters, rlcst_alphabet alphabet, bool both_strands) {
    sample collection = {.alphabet = alphabet};
    sample_add(&collection, 0, letters, strlen(letters));
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.both_strands = both_strands;
    rlcst_index *index = sample_index(&collection, &options);
    sample_free(&collection);
    return index;
}

static void a_palindrome_is_a_hit_on_each_strand_and_an_empty_pattern_on_none(void **state) {
    (void)state;
    for (int both_strands = 0; both_strands < 2; both_strands++) {
        rlcst_index *index = index_of("CCGAATTCAA", RLCST_ALPHABET_DNA, both_strands);
        rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
        options.both_strands = true;
        rlcst_pattern patterns[] = {{"", 0}, {"GAATTC", 6}};
        position_list actual = {0}, expected = {0};
        assert_int_equal(rlcst_locate_hits(index, patterns, 2, &options, collect_hit, &actual, NULL),
                         RLCST_OK);
        collect_hit(&expected, &(rlcst_hit){1, {0, 2, false}, 0});
        collect_hit(&expected, &(rlcst_hit){1, {0, 2, true}, 0});
        assert_same_positions(&actual, &expected);
        rlcst_close(index);
    }
}

static int refuse_hit(void *context, const rlcst_hit *hit) {
    *(size_t *)context += 1 + hit->pattern;
    return 1;
}

static void bad_options_are_refused_before_any_search(void **state) {
    (void)state;
    rlcst_index *index = index_of("MKVLAAGIV", RLCST_ALPHABET_LITERAL, false);
    rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
    options.mismatches = RLCST_MAX_MISMATCHES + 1;
    assert_int_equal(rlcst_count_hits(index, NULL, 0, &options, NULL, NULL), RLCST_ERROR_ARGUMENT);
    options.mismatches = 1;
    size_t calls = 0;
    rlcst_pattern patterns[] = {{"aa", 2}, {"v", 1}};
    assert_int_equal(rlcst_locate_hits(index, patterns, 2, &options, refuse_hit, &calls, NULL),
                     RLCST_STOPPED);
    assert_int_equal(calls, 1);
    options.both_strands = true;
    assert_int_equal(rlcst_count_hits(index, NULL, 0, &options, NULL, NULL), RLCST_ERROR_UNSUPPORTED);
    rlcst_close(index);
}

static void an_index_of_records_alone_refuses_to_search(void **state) {
    (void)state;
    sample one = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&one, 0, "GATTACA", 7);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = RLCST_KIND_RECORDS;
    rlcst_index *index = sample_index(&one, &options);
    uint64_t count;
    assert_int_equal(rlcst_count_hits(index, &(rlcst_pattern){"TA", 2}, 1, NULL, &count, NULL),
                     RLCST_ERROR_UNSUPPORTED);
    rlcst_close(index);
    sample_free(&one);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hits_equal_a_scan_of_the_records),
        cmocka_unit_test(a_palindrome_is_a_hit_on_each_strand_and_an_empty_pattern_on_none),
        cmocka_unit_test(bad_options_are_refused_before_any_search),
        cmocka_unit_test(an_index_of_records_alone_refuses_to_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
