/* The variants and skips of the kind lz against a scan of the text, and their grid against a list of points.
 */
#include "cst/kinds/lz/grid.h"
#include "tests/support/indexing.h"
#include "tests/support/search_cases.h"

static grid_range random_range(uint64_t *seed, uint64_t size) {
    uint64_t a = random_below(seed, size + 1), b = random_below(seed, size + 1);
    return (grid_range){min_u64(a, b), max_u64(a, b)};
}

static void the_grid_reports_the_points_of_a_rectangle(void **state) {
    (void)state;
    enum { MOST = 1025 };
    static const uint64_t sizes[] = {0, 1, 2, 3, 63, 64, 65, 256, 700, MOST};
    static uint64_t lines[MOST], scratch[2 * MOST];
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint64_t size = sizes[i], seed = size;
        for (uint64_t line = 0; line < size; line++) {
            uint64_t column = random_below(&seed, line + 1);
            lines[line] = lines[column];
            lines[column] = line;
        }
        buffer out = {0};
        grid_put(&out, memcpy(scratch, lines, sizeof lines), size);
        span in = span_of(&out);
        grid all = grid_take(&in, size);
        require(!in.failed && in.at == in.size);
        for (unsigned round = 0; round < 50; round++) {
            grid_range columns = random_range(&seed, size), wanted = random_range(&seed, size);
            position_list actual = {0}, expected = {0};
            for (uint64_t column = columns.lo; column < columns.hi; column++)
                if (lines[column] >= wanted.lo && lines[column] < wanted.hi)
                    collect_positions(&expected, &lines[column], 1);
            grid_search search;
            grid_search_begin(&search, &all, columns, wanted);
            for (uint64_t line; grid_search_next(&search, &all, &line);)
                collect_positions(&actual, &line, 1);
            assert_same_positions(&actual, &expected);
        }
        buffer_free(&out);
    }
}

static void check_locating(search_case *one) {
    char letters[200];
    for (unsigned i = 0; i < 24; i++) {
        size_t length =
            draw_pattern(one, letters, 1 + random_below(&one->seed, i % 3 ? 12 : sizeof letters), 0);
        position_list actual = {0}, expected = naive_positions(one->text, letters, length);
        rlcst_error error;
        require_ok(rlcst_locate(one->index, letters, length, collect_positions, &actual, &error), error);
        assert_same_positions(&actual, &expected);
    }
}

static void every_variant_locates_as_a_scan_does_with_any_skip(void **state) {
    (void)state;
    static const unsigned skips[] = {0, 1, 2, 7, RLCST_LZ_DEFAULT_SKIP, 300, RLCST_LZ_MAX_SKIP};
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 6; number++) {
        sample collection = sample_make(number, 1000);
        naive_text text = naive_make(&collection, false);
        rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
        options.kind = RLCST_KIND_LZ;
        options.threads = 1;
        options.lz_skip_given = true;
        for (unsigned i = 0; i < COUNT_OF(skips); i++) {
            options.lz_skip = skips[i];
            options.lz_variant = (rlcst_lz_variant)(RLCST_LZ_LIGHT + (number + i) % 3);
            rlcst_index *index = sample_index(&collection, &options);
            assert_int_equal(rlcst_lz_variant_of(index), options.lz_variant);
            assert_int_equal(rlcst_lz_skip_of(index), options.lz_skip);
            check_locating(&(search_case){&collection, &text, index, number});
            rlcst_error error;
            require_ok(rlcst_verify(index, 1, &error), error);
            rlcst_close(index);
        }
        naive_free(&text);
        sample_free(&collection);
    }
}

static void options_of_lz_are_refused_out_of_range_or_with_another_kind(void **state) {
    (void)state;
    const rlcst_build_options wrong[] = {
        {sizeof *wrong, RLCST_KIND_RUNS, .lz_variant = RLCST_LZ_FULL},
        {sizeof *wrong, RLCST_KIND_TREE, .lz_skip_given = true},
        {sizeof *wrong, RLCST_KIND_LZ, .lz_skip = RLCST_LZ_MAX_SKIP + 1},
    };
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        rlcst_builder *builder;
        assert_int_equal(rlcst_builder_create(&wrong[i], &builder, NULL), RLCST_ERROR_ARGUMENT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grid_reports_the_points_of_a_rectangle),
        cmocka_unit_test(every_variant_locates_as_a_scan_does_with_any_skip),
        cmocka_unit_test(options_of_lz_are_refused_out_of_range_or_with_another_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
