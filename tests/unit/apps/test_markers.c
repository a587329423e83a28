/* What the C API of markers and frequent strings has beyond the commands: any form of tree, the limits,
 * cancelling, and checks of the arguments. tests/cli/genomes compares the results with brute force. */
#include "tests/support/indexing.h"

typedef struct seen {
    uint64_t results, digest;
    uint64_t stop_after; /* so many results; 0 for never */
    rlcst_region last;
} seen;

static int note_marker(void *context, const rlcst_region *marker) {
    seen *own = context;
    own->last = *marker;
    return ++own->results == own->stop_after;
}

static int note_string(void *context, const rlcst_frequent_string *string) {
    seen *own = context;
    for (size_t i = 0; i < string->length; i++)
        own->digest = mix_u64(own->digest + (uint8_t)string->letters[i]);
    for (size_t i = 0; i < string->count; i++)
        own->digest = mix_u64(own->digest + (string->shares[i].genome << 32) + string->shares[i].count);
    return ++own->results == own->stop_after;
}

static int cancel(void *context, const char *stage, uint64_t done, uint64_t total) {
    ++*(int *)context;
    return *stage && done <= total;
}

/* The first two genomes differ from the third in their middle letter alone. */
static rlcst_index *three_genomes(void) {
    sample records = {.alphabet = RLCST_ALPHABET_DNA};
    for (size_t genome = 0; genome < 3; genome++)
        sample_add(&records, genome, genome < 2 ? "AACAGGATCCCTTAG" : "AACAGGAGCCCTTAG", 15);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.both_strands = true;
    rlcst_index *index = sample_index(&records, &options);
    sample_free(&records);
    return index;
}

static void a_substitution_is_one_marker_and_sets_the_limits(void **state) {
    (void)state;
    rlcst_index *index = three_genomes();
    const uint64_t numbers[] = {1, 0, 1};
    rlcst_marker_options options = RLCST_MARKER_OPTIONS_INIT;
    options.length = 6;
    rlcst_marker_limits limits;
    rlcst_error error;
    seen own = {0};
    require_ok(rlcst_markers(rlcst_tree_of(index), &(rlcst_genome_group){numbers, 3}, NULL, &options,
                             note_marker, &own, &limits, &error),
               error);
    assert_int_equal(own.results, 1);
    assert_memory_equal(&own.last, (&(rlcst_region){1, 2, 13}), sizeof own.last);
    assert_memory_equal(&limits, (&(rlcst_marker_limits){2, 0, 11}), sizeof limits);

    /* Without any others, all that the targets share is specific. */
    require_ok(rlcst_markers(rlcst_tree_of(index), &(rlcst_genome_group){numbers, 3},
                             &(rlcst_genome_group){0}, &options, note_marker, &own, NULL, &error),
               error);
    assert_memory_equal(&own.last, (&(rlcst_region){1, 0, 15}), sizeof own.last);
    rlcst_close(index);
}

static void markers_stop_and_refuse_bad_arguments(void **state) {
    (void)state;
    rlcst_index *index = three_genomes();
    const rlcst_tree *tree = rlcst_tree_of(index);
    const uint64_t numbers[] = {2, 3};
    const rlcst_genome_group one = {numbers, 1}, beyond = {numbers, 2}, absent = {NULL, 1}, empty = {0};
    rlcst_marker_options options = RLCST_MARKER_OPTIONS_INIT;
    options.length = 6;
    seen own = {.stop_after = 1};
    assert_int_equal(rlcst_markers(tree, &one, NULL, &options, note_marker, &own, NULL, NULL), RLCST_STOPPED);
    int calls = 0;
    options.progress = cancel;
    options.context = &calls;
    assert_int_equal(rlcst_markers(tree, &one, NULL, &options, note_marker, &own, NULL, NULL), RLCST_STOPPED);
    assert_int_equal(calls, 1);

    const rlcst_genome_group *bad[][2] = {{NULL, NULL},    {&empty, NULL},  {&absent, NULL},
                                          {&beyond, NULL}, {&one, &absent}, {&one, &one}};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(rlcst_markers(tree, bad[i][0], bad[i][1], NULL, note_marker, &own, NULL, NULL),
                         RLCST_ERROR_ARGUMENT);
    options.on = 3;
    assert_int_equal(rlcst_markers(tree, &one, NULL, &options, note_marker, &own, NULL, NULL),
                     RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_markers(tree, &one, NULL, NULL, NULL, NULL, NULL, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_markers(NULL, &one, NULL, NULL, note_marker, &own, NULL, NULL),
                     RLCST_ERROR_UNSUPPORTED);
    assert_int_equal(own.results, 1);
    rlcst_close(index);
}

static void frequent_strings_stop_and_refuse_bad_arguments(void **state) {
    (void)state;
    rlcst_index *index = three_genomes();
    rlcst_frequent_options options = RLCST_FREQUENT_OPTIONS_INIT;
    options.min_length = 2;
    seen own = {.stop_after = 2};
    assert_int_equal(rlcst_frequent_strings(index, &options, note_string, &own, NULL), RLCST_STOPPED);
    int calls = 0;
    options.progress = cancel;
    options.context = &calls;
    assert_int_equal(rlcst_frequent_strings(index, &options, note_string, &own, NULL), RLCST_STOPPED);
    assert_int_equal(calls, 1);
    options.max_length = 1;
    assert_int_equal(rlcst_frequent_strings(index, &options, note_string, &own, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_frequent_strings(NULL, NULL, note_string, &own, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_frequent_strings(index, NULL, NULL, NULL, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(own.results, 2);
    rlcst_close(index);
}

static seen unitigs_of(rlcst_index *index) {
    rlcst_frequent_options options = RLCST_FREQUENT_OPTIONS_INIT;
    options.min_length = options.min_genomes = 1;
    options.max_length = 10;
    options.unitigs = true;
    rlcst_error error;
    seen own = {0};
    require_ok(rlcst_frequent_strings(index, &options, note_string, &own, &error), error);
    rlcst_close(index);
    return own;
}

static void every_form_of_tree_gives_the_same_strings(void **state) {
    (void)state;
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.both_strands = true;
    uint64_t results = 0;
    for (unsigned number = 0; number < FORM_MIXES; number++) {
        sample records = sample_make(number, 600);
        if (records.alphabet == RLCST_ALPHABET_DNA) {
            tree_forms forms = forms_mix(number);
            seen usual = unitigs_of(sample_index(&records, NULL));
            assert_int_equal(unitigs_of(sample_index_in(&records, &options, &forms)).digest, usual.digest);
            results += usual.results;
        }
        sample_free(&records);
    }
    assert_true(results > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_substitution_is_one_marker_and_sets_the_limits),
        cmocka_unit_test(markers_stop_and_refuse_bad_arguments),
        cmocka_unit_test(frequent_strings_stop_and_refuse_bad_arguments),
        cmocka_unit_test(every_form_of_tree_gives_the_same_strings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
