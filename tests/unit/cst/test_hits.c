/* Hits with mismatches, IUPAC codes, cores, strands, limits and circular records in every kind of index,
 * against a scan of the records. */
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

static const char *const codes[] = {"RAG",  "YCT",  "SCG",  "WAT",  "KGT",  "MAC",
                                    "BCGT", "DAGT", "HACT", "VACG", "NACGT"};

static bool stands_for(char code, int base) {
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (codes[i][0] == code)
            return strchr(codes[i] + 1, base);
    return false;
}

/* More than any budget if the place is no hit at all. */
static unsigned mismatches_at(const sample *collection, rlcst_place place, rlcst_pattern pattern,
                              const rlcst_hit_options *options) {
    const sample_record *record = &collection->records[place.record];
    size_t core = options->core_offset;
    if (core == RLCST_NONE)
        core = (pattern.length - min_u64(options->core_length, pattern.length)) / 2;
    unsigned mismatches = 0;
    for (size_t i = 0; i < pattern.length && mismatches <= options->mismatches; i++) {
        size_t at = (place.offset + (place.reverse ? pattern.length - 1 - i : i)) % record->length;
        int letter = alphabet_fold(collection->alphabet, (uint8_t)record->letters[at]);
        if (letter < 0)
            return UINT8_MAX;
        if (place.reverse)
            letter = letter == 'A' ? 'T' : letter == 'C' ? 'G' : letter == 'G' ? 'C' : 'A';
        if (letter != (uint8_t)pattern.letters[i] &&
            !(options->degenerate && stands_for(pattern.letters[i], letter)))
            mismatches += i >= core && i - core < options->core_length ? UINT8_MAX : 1;
    }
    return mismatches;
}

static void scan(const search_case *one, size_t number, rlcst_pattern pattern,
                 const rlcst_hit_options *options, position_list *hits) {
    bool both = options->both_strands || rlcst_has_both_strands(one->index);
    for (uint64_t record = 0; record < one->collection->count; record++)
        for (uint64_t offset = 0, length = one->collection->records[record].length;
             offset < length && offset + pattern.length <= (options->circular ? 2 : 1) * length; offset++)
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

/* Letters from around the junction of a random record. An empty record leaves them as they are. */
static void draw_over_junction(search_case *one, char *letters, size_t length) {
    const sample_record *record = &one->collection->records[random_below(&one->seed, one->collection->count)];
    size_t before = random_below(&one->seed, length);
    for (size_t i = 0; i < length && record->length > 0; i++) {
        char byte = record->letters[(length * record->length - before + i) % record->length];
        int letter = alphabet_fold(one->collection->alphabet, (uint8_t)byte);
        letters[i] = (char)(letter < 0 ? 'A' : letter);
    }
}

/* A few codes anywhere, and mostly a run of N, which is often at an end. */
static void add_codes(search_case *one, char *letters, size_t length) {
    for (uint64_t left = random_below(&one->seed, 5); left > 0; left--)
        letters[random_below(&one->seed, length)] = codes[random_below(&one->seed, COUNT_OF(codes))][0];
    size_t wild = random_below(&one->seed, length + 1);
    size_t starts[] = {0, length - wild, random_below(&one->seed, length - wild + 1)};
    size_t choice = random_below(&one->seed, COUNT_OF(starts) + 1);
    if (choice < COUNT_OF(starts))
        memset(letters + starts[choice], 'N', wild);
}

static void check_options(search_case *one, const rlcst_hit_options *options) {
    char letters[PATTERNS][LONGEST];
    rlcst_pattern patterns[PATTERNS];
    uint64_t counts[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++) {
        size_t length =
            draw_pattern(one, letters[i], 1 + random_below(&one->seed, LONGEST), options->mismatches);
        if (options->circular && i > 0)
            draw_over_junction(one, letters[i], length);
        if (options->degenerate)
            add_codes(one, letters[i], length);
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

static void check_codes_and_circles(search_case *one) {
    bool dna = one->collection->alphabet == RLCST_ALPHABET_DNA;
    for (unsigned i = 0; i < 12; i++) {
        rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
        options.mismatches = i % 4;
        options.degenerate = dna && i % 3 != 0;
        options.circular = i % 3 != 1;
        options.both_strands = dna && random_next(&one->seed) % 2;
        options.core_length = random_below(&one->seed, 4) ? 0 : 1 + random_below(&one->seed, 12);
        options.core_offset = random_next(&one->seed) % 2 ? random_below(&one->seed, 12) : RLCST_NONE;
        check_options(one, &options);
    }
}

static void degenerate_and_circular_hits_equal_a_scan_of_the_records(void **state) {
    (void)state;
    for_each_search_case(600, check_codes_and_circles);
}

/* With this many records, junctions are filtered through the BWT. Some are empty, shorter than the patterns
 * or have an N at an end. */
static void circular_hits_among_many_contigs_equal_a_scan(void **state) {
    (void)state;
    uint64_t seed = 7;
    sample contigs = {.alphabet = RLCST_ALPHABET_DNA};
    for (size_t i = 0; i < 400; i++) {
        char letters[LONGEST];
        size_t length = random_below(&seed, LONGEST);
        for (size_t j = 0; j < length; j++)
            letters[j] = "ACGTN"[random_below(&seed, 60) ? random_below(&seed, 4) : 4];
        for (uint64_t copies = 1 + i % 8 / 7; copies > 0; copies--)
            sample_add(&contigs, 0, letters, length);
    }
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    for (int both_strands = 0; both_strands < 2; both_strands++) {
        naive_text text = naive_make(&contigs, options.both_strands = both_strands);
        for (options.kind = 0; rlcst_kind_name(options.kind); options.kind++) {
            options.bidirectional = options.kind == (both_strands ? RLCST_KIND_RUNS : RLCST_KIND_TREE);
            rlcst_index *index = sample_index(&contigs, &options);
            check_codes_and_circles(&(search_case){&contigs, &text, index, random_next(&seed)});
            rlcst_close(index);
        }
        naive_free(&text);
    }
    sample_free(&contigs);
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

static void a_pattern_may_have_any_number_of_codes(void **state) {
    (void)state;
    enum { LENGTH = 200000, SPARE = 100 };
    uint64_t seed = 3, count;
    char *letters = must_allocate(LENGTH, 1);
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    rlcst_index *index = index_of(letters, RLCST_ALPHABET_DNA, false);
    rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
    options.degenerate = true;
    rlcst_pattern pattern = {letters, LENGTH - SPARE};
    memset(letters + SPARE, 'N', pattern.length - 2 * (size_t)SPARE);
    assert_int_equal(rlcst_count_hits(index, &pattern, 1, &options, &count, NULL), RLCST_OK);
    assert_int_equal(count, 1);
    memset(letters, 'N', LENGTH);
    assert_int_equal(rlcst_count_hits(index, &pattern, 1, &options, &count, NULL), RLCST_OK);
    assert_int_equal(count, SPARE + 1);
    options.circular = true;
    assert_int_equal(rlcst_count_hits(index, &pattern, 1, &options, &count, NULL), RLCST_OK);
    assert_int_equal(count, LENGTH);
    rlcst_close(index);
    free(letters);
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
    options.degenerate = true;
    assert_int_equal(rlcst_count_hits(index, NULL, 0, &options, NULL, NULL), RLCST_ERROR_UNSUPPORTED);
    options.degenerate = false;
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
        cmocka_unit_test(degenerate_and_circular_hits_equal_a_scan_of_the_records),
        cmocka_unit_test(circular_hits_among_many_contigs_equal_a_scan),
        cmocka_unit_test(a_pattern_may_have_any_number_of_codes),
        cmocka_unit_test(a_palindrome_is_a_hit_on_each_strand_and_an_empty_pattern_on_none),
        cmocka_unit_test(bad_options_are_refused_before_any_search),
        cmocka_unit_test(an_index_of_records_alone_refuses_to_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
