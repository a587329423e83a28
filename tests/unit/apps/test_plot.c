/* What the plot API refuses. The pictures themselves are tested through the command. */
#include "support/base/buffer.h"
#include "tests/support/testing.h"

static int collect(void *context, const char *bytes, size_t size) {
    buffer_append(context, bytes, size);
    return 0;
}

static int stop(void *context, const char *bytes, size_t size) {
    (void)context, (void)bytes, (void)size;
    return 1;
}

/* Genomes of one record of 100 letters each. */
static rlcst_plot *plot_of(uint64_t genomes) {
    rlcst_plot *plot;
    rlcst_error error;
    require_ok(rlcst_plot_create(&plot, &error), error);
    for (uint64_t genome = 0; genome < genomes; genome++) {
        require_ok(rlcst_plot_add_genome(plot, "genome", &error), error);
        require_ok(rlcst_plot_add_record(plot, genome, "chr", 100, &error), error);
    }
    return plot;
}

static void a_match_must_lie_in_records_of_neighbouring_genomes(void **state) {
    (void)state;
    static const struct {
        rlcst_place place, next;
        uint64_t length;
        rlcst_status status;
    } CASES[] = {
        {{0, 0, false}, {1, 0, true}, 100, RLCST_OK},
        {{1, 90, true}, {2, 0, false}, 10, RLCST_OK},
        {{1, 91, true}, {2, 0, false}, 10, RLCST_ERROR_ARGUMENT},
        {{0, 0, false}, {1, UINT64_MAX, false}, 2, RLCST_ERROR_ARGUMENT},
        {{0, 0, false}, {2, 0, false}, 10, RLCST_ERROR_ARGUMENT},
        {{1, 0, false}, {0, 0, false}, 10, RLCST_ERROR_ARGUMENT},
        {{2, 0, false}, {3, 0, false}, 10, RLCST_ERROR_ARGUMENT},
    };
    rlcst_plot *plot = plot_of(3);
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_int_equal(rlcst_plot_add_match(plot, CASES[i].place, CASES[i].next, CASES[i].length, NULL),
                         CASES[i].status);
    assert_int_equal(rlcst_plot_add_record(plot, 3, "chr", 1, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_add_record(plot, 0, "long", RLCST_PLOT_MAX_LENGTH + 1, NULL),
                     RLCST_ERROR_LIMIT);
    rlcst_plot_free(plot);
}

static void a_multi_match_has_its_places_in_ever_later_genomes(void **state) {
    (void)state;
    rlcst_plot *plot = plot_of(4);
    rlcst_place places[] = {{0, 0, false}, {2, 5, true}, {3, 0, false}, {3, 50, false}};
    assert_int_equal(rlcst_plot_add_multi_match(plot, places, 3, 95, NULL), RLCST_OK);
    assert_int_equal(rlcst_plot_add_multi_match(plot, places, 3, 96, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_add_multi_match(plot, places, 4, 10, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_add_multi_match(plot, places, 1, 10, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_genome_count(plot), 4);
    assert_int_equal(rlcst_plot_record_count(plot, 3), 1);
    assert_int_equal(rlcst_plot_record_count(plot, 4), 0);
    rlcst_plot_free(plot);
}

static void a_view_leaves_the_plot_as_it_was(void **state) {
    (void)state;
    rlcst_plot *plot = plot_of(2);
    rlcst_error error;
    require_ok(rlcst_plot_add_match(plot, (rlcst_place){0, 0, false}, (rlcst_place){1, 9, true}, 80, &error),
               error);
    rlcst_plot_options options = RLCST_PLOT_OPTIONS_INIT;
    options.arrangement = RLCST_PLOT_ARRANGE_ALL;
    options.region = "chr:11-70";
    buffer before = {0}, zoomed = {0}, after = {0};
    require_ok(rlcst_plot_draw(plot, NULL, collect, &before, &error), error);
    require_ok(rlcst_plot_draw(plot, &options, collect, &zoomed, &error), error);
    /* The options of the first release end before these fields. */
    options.size = offsetof(rlcst_plot_options, genomes);
    require_ok(rlcst_plot_draw(plot, &options, collect, &after, &error), error);
    assert_non_null(strstr((const char *)zoomed.bytes, ">chr:20-79<"));
    assert_string_equal((const char *)before.bytes, (const char *)after.bytes);
    buffer_free(&before);
    buffer_free(&zoomed);
    buffer_free(&after);
    rlcst_plot_free(plot);
}

static void bad_options_draw_nothing(void **state) {
    (void)state;
    rlcst_plot *plot = plot_of(3);
    rlcst_plot_options bad[] = {RLCST_PLOT_OPTIONS_INIT, RLCST_PLOT_OPTIONS_INIT, RLCST_PLOT_OPTIONS_INIT,
                                RLCST_PLOT_OPTIONS_INIT};
    bad[0].style = RLCST_PLOT_DOT;
    /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange) */
    bad[1].style = (rlcst_plot_style)3;
    bad[2].width = 399;
    /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange) */
    bad[3].arrangement = (rlcst_plot_arrangement)3;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(rlcst_plot_draw(plot, &bad[i], stop, NULL, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_draw(plot, NULL, NULL, NULL, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_plot_draw(plot, NULL, stop, NULL, NULL), RLCST_STOPPED);
    rlcst_plot_free(plot);
}

static void the_order_of_matches_does_not_change_the_picture(void **state) {
    (void)state;
    buffer pictures[2] = {{0}, {0}};
    rlcst_error error;
    for (int backwards = 0; backwards < 2; backwards++) {
        rlcst_plot *plot = plot_of(2);
        for (uint64_t i = 0; i < 500; i++) {
            uint64_t seed = backwards ? 499 - i : i;
            rlcst_place place = {0, random_below(&seed, 90), false};
            rlcst_place next = {1, random_below(&seed, 90), random_below(&seed, 2)};
            require_ok(rlcst_plot_add_match(plot, place, next, 1 + random_below(&seed, 10), &error), error);
        }
        require_ok(rlcst_plot_draw(plot, NULL, collect, &pictures[backwards], &error), error);
        rlcst_plot_free(plot);
    }
    assert_true(pictures[0].size > 5000);
    assert_string_equal((const char *)pictures[0].bytes, (const char *)pictures[1].bytes);
    buffer_free(&pictures[0]);
    buffer_free(&pictures[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_match_must_lie_in_records_of_neighbouring_genomes),
        cmocka_unit_test(a_multi_match_has_its_places_in_ever_later_genomes),
        cmocka_unit_test(a_view_leaves_the_plot_as_it_was),
        cmocka_unit_test(bad_options_draw_nothing),
        cmocka_unit_test(the_order_of_matches_does_not_change_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
