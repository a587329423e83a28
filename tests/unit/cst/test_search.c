/* Exact search, cursors and phi in every kind of index, against a scan of the text and its plain arrays. */
#include "tests/support/indexing.h"
#include "tests/support/search_cases.h"

enum { LONGEST = 1500, PATTERNS = 50 };

static void check_pattern(const search_case *one, const char *letters, size_t length, rlcst_node batched) {
    position_list expected = naive_positions(one->text, letters, length), actual = {0};
    rlcst_node rows = {0, 0};
    for (size_t i = 0; i < expected.count; i++)
        rows.hi = max_u64(rows.hi, one->text->isa[expected.items[i]] + 1);
    rows.lo = rows.hi - expected.count;
    rlcst_node found = rlcst_find(one->index, letters, length);
    assert_memory_equal(&found, &rows, sizeof rows);
    assert_memory_equal(&batched, &rows, sizeof rows);
    assert_int_equal(rlcst_count(one->index, letters, length), expected.count);
    bool has_toehold = rlcst_kind_of(one->index) <= RLCST_KIND_RUNS && expected.count > 0;
    assert_int_equal(rlcst_toehold(one->index, letters, length),
                     has_toehold ? one->text->sa[rows.hi - 1] : RLCST_NONE);
    rlcst_error error;
    require_ok(rlcst_locate(one->index, letters, length, collect_positions, &actual, &error), error);
    assert_same_positions(&actual, &expected);
}

static void check_patterns(search_case *one) {
    static const size_t lengths[] = {1, 2, 3, 5, 9, 20, 100, 300, 600, LONGEST};
    char *letters = must_allocate(PATTERNS, LONGEST);
    rlcst_pattern patterns[PATTERNS] = {{NULL, 0}};
    for (unsigned i = 1; i < PATTERNS; i++) {
        char *own = letters + i * LONGEST;
        patterns[i] =
            (rlcst_pattern){own, draw_pattern(one, own, lengths[i % COUNT_OF(lengths)], i % 3 == 0)};
    }
    rlcst_node rows[PATTERNS];
    uint64_t counts[PATTERNS];
    rlcst_find_batch(one->index, patterns, PATTERNS, rows);
    rlcst_count_batch(one->index, patterns, PATTERNS, counts);
    for (unsigned i = 0; i < PATTERNS; i++) {
        check_pattern(one, patterns[i].letters, patterns[i].length, rows[i]);
        assert_int_equal(counts[i], rows[i].hi - rows[i].lo);
    }
    free(letters);
}

static void check_neighbours(const search_case *one) {
    const naive_text *text = one->text;
    bool able = rlcst_kind_of(one->index) <= RLCST_KIND_RUNS;
    for (uint64_t row = 0; row < text->length; row++) {
        uint64_t position = text->sa[row];
        require(rlcst_phi(one->index, position) == (able && row > 0 ? text->sa[row - 1] : RLCST_NONE));
        require(rlcst_phi_inverse(one->index, position) ==
                (able && row + 1 < text->length ? text->sa[row + 1] : RLCST_NONE));
        require(rlcst_plcp(one->index, position) == (able ? text->lcp[row] : RLCST_NONE));
    }
    require((rlcst_phi(one->index, text->length) & rlcst_phi_inverse(one->index, text->length) &
             rlcst_plcp(one->index, text->length)) == RLCST_NONE);
}

static void check_extraction(search_case *one) {
    char letters[LONGEST];
    for (unsigned i = 0; i < 40; i++) {
        uint64_t position = random_below(&one->seed, one->text->length);
        size_t wanted = 1 + random_below(&one->seed, i % 2 ? LONGEST : 40);
        size_t length = rlcst_extract_text(one->index, position, wanted, letters);
        for (size_t j = 0; j < length; j++)
            require((uint8_t)letters[j] == one->text->symbols[position + j]);
        require(length == wanted || one->text->symbols[position + length] == RLCST_TERMINATOR);
    }
}

/* Grows a pattern from a random letter of it outwards, until it is whole or no longer occurs. */
static void check_cursor(search_case *one, const char *letters, size_t length) {
    rlcst_error error;
    rlcst_cursor cursor;
    require_ok(rlcst_cursor_start(one->index, &cursor, &error), error);
    for (size_t begin = random_below(&one->seed, length), end = begin; end - begin < length;) {
        position_list actual = {0}, expected = naive_positions(one->text, letters + begin, end - begin);
        assert_int_equal(rlcst_cursor_count(one->index, &cursor), expected.count);
        require_ok(rlcst_cursor_locate(one->index, &cursor, collect_positions, &actual, &error), error);
        assert_same_positions(&actual, &expected);
        rlcst_cursor before = cursor;
        bool left = end == length || (begin > 0 && random_next(&one->seed) % 2);
        bool occurs = left ? rlcst_cursor_extend_left(one->index, &cursor, (uint8_t)letters[--begin])
                           : rlcst_cursor_extend_right(one->index, &cursor, (uint8_t)letters[end++]);
        rlcst_node rows = rlcst_find(one->index, letters + begin, end - begin);
        assert_int_equal(occurs, rows.lo < rows.hi);
        if (!occurs) {
            assert_memory_equal(&cursor, &before, sizeof cursor);
            return;
        }
        assert_memory_equal(&cursor.rows, &rows, sizeof rows);
    }
}

static void check_cursors(search_case *one) {
    rlcst_cursor cursor;
    if (!rlcst_is_bidirectional(one->index)) {
        assert_int_equal(rlcst_cursor_start(one->index, &cursor, NULL), RLCST_ERROR_UNSUPPORTED);
        assert_false(rlcst_cursor_extend_right(one->index, &cursor, 'A'));
        return;
    }
    char letters[16];
    for (unsigned i = 0; i < 4; i++)
        check_cursor(one, letters, draw_pattern(one, letters, sizeof letters, i % 2));
    cursor = (rlcst_cursor){{1, 3}, one->text->length - 1, 1};
    assert_false(rlcst_cursor_extend_right(one->index, &cursor, letters[0]));
    assert_int_equal(rlcst_cursor_locate(one->index, &cursor, collect_positions, NULL, NULL),
                     RLCST_ERROR_ARGUMENT);
}

static void check_everything(search_case *one) {
    rlcst_error error;
    require_ok(rlcst_verify(one->index, 1, &error), error);
    check_patterns(one);
    check_neighbours(one);
    check_extraction(one);
    check_cursors(one);
}

static void every_kind_answers_as_a_scan_does(void **state) {
    (void)state;
    for_each_search_case(2500, check_everything);
}

/* Haplotypes that are long enough for a pattern to part from the held occurrence many times. */
static void long_patterns_jump_between_haplotypes(void **state) {
    (void)state;
    enum { LENGTH = 3000, HAPLOTYPES = 12 };
    uint64_t seed = 5;
    char letters[LENGTH];
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    for (size_t haplotype = 0; haplotype < HAPLOTYPES; haplotype++) {
        for (size_t i = 0; i < (haplotype % 4 ? 5 : 150); i++)
            letters[random_below(&seed, LENGTH)] = "ACGT"[random_below(&seed, 4)];
        sample_add(&collection, haplotype, letters, LENGTH);
    }
    naive_text text = naive_make(&collection, false);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    for (; options.one_off_parts <= RLCST_PART_ALL; options.one_off_parts += RLCST_PART_ALL) {
        rlcst_index *index = sample_index(&collection, &options);
        search_case one = {&collection, &text, index, seed};
        for (unsigned i = 0; i < 60; i++) {
            size_t length = draw_pattern(&one, letters, 50 * (i + 1), i % 4 == 0);
            check_pattern(&one, letters, length, rlcst_find(index, letters, length));
        }
        check_extraction(&one);
        rlcst_close(index);
    }
    naive_free(&text);
    sample_free(&collection);
}

static int stop_at_once(void *context, const uint64_t *positions, size_t count) {
    (void)positions;
    *(size_t *)context += count > 0;
    return 1;
}

static void odd_patterns_have_their_documented_results(void **state) {
    (void)state;
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&collection, 0, "acgtNNACGU", 10);
    sample_add(&collection, 0, "AAAA", 4);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    for (; rlcst_kind_name(options.kind); options.kind++) {
        rlcst_index *index = sample_index(&collection, &options);
        assert_int_equal(rlcst_count(index, NULL, 0), 15);
        assert_int_equal(rlcst_count(index, "aCgu", 4), 2);
        assert_int_equal(rlcst_count(index, "AA", 2), 3);
        assert_int_equal(rlcst_count(index, "TA", 2), 0); /* neither across N nor across records */
        assert_int_equal(rlcst_count(index, "TNNA", 4), 0);
        assert_int_equal(rlcst_count(index, "AAAAAAAAAAAAAAAAAAAA", 20), 0);
        for (unsigned byte = 0; byte < 256; byte++)
            assert_int_equal(rlcst_count(index, &(char){(char)byte}, 1) > 0,
                             byte && strchr("ACGTUacgtu", (int)byte));
        size_t calls = 0;
        assert_int_equal(rlcst_locate(index, "A", 1, stop_at_once, &calls, NULL), RLCST_STOPPED);
        assert_int_equal(calls, 1);
        assert_int_equal(rlcst_locate(index, "A", 1, NULL, NULL, NULL), RLCST_ERROR_ARGUMENT);
        rlcst_close(index);
    }
    sample_free(&collection);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_answers_as_a_scan_does),
        cmocka_unit_test(long_patterns_jump_between_haplotypes),
        cmocka_unit_test(odd_patterns_have_their_documented_results),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
