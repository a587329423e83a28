/* The builder's rules for names, genomes and alphabets, its refusals, and regions by name. */
#include "cst/build/builder.h"
#include "rlbwt/runs.h"
#include "support/io/file_name.h"
#include "tests/support/testing.h"

#include <stdio.h>

typedef struct given_record {
    const char *genome, *name, *letters;
} given_record;

typedef struct outcome {
    rlcst_index *index;
    rlcst_status status;
    rlcst_error error;
    unsigned warning_count;
    char last_warning[256];
} outcome;

static void keep_warning(void *context, const char *message) {
    outcome *result = context;
    result->warning_count++;
    snprintf(result->last_warning, sizeof result->last_warning, "%s", message);
}

/* The records end with one that has no name. */
static outcome build(rlcst_build_options options, const given_record *records) {
    outcome result = {0};
    options.warning = keep_warning;
    options.context = &result;
    rlcst_builder *builder;
    result.status = rlcst_builder_create(&options, &builder, &result.error);
    for (; result.status == RLCST_OK && records->name; records++)
        result.status = rlcst_builder_add_record(builder, records->genome, records->name, records->letters,
                                                 strlen(records->letters), &result.error);
    if (result.status == RLCST_OK)
        result.status = rlcst_builder_finish(builder, &result.index, &result.error);
    if (builder)
        assert_int_equal(rlcst_builder_add_record(builder, NULL, "late", "A", 1, NULL), RLCST_ERROR_ARGUMENT);
    rlcst_builder_free(builder);
    return result;
}

#define BUILD(options, ...) build(options, (const given_record[]){__VA_ARGS__, {0}})

static const rlcst_build_options defaults = RLCST_BUILD_OPTIONS_INIT;

/* `expected` has "record@genome+offset " for each record. Closes the index. */
static void expect_names(outcome result, const char *expected) {
    require_ok(result.status, result.error);
    char found[256] = "";
    for (uint64_t i = 0; i < rlcst_record_count(result.index); i++)
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s@%s+%u ",
                 rlcst_record_name(result.index, i),
                 rlcst_genome_name(result.index, rlcst_record_genome(result.index, i)),
                 (unsigned)rlcst_record_offset(result.index, i));
    assert_string_equal(found, expected);
    rlcst_close(result.index);
}

static void expect_refusal(outcome result, rlcst_status status, const char *mention) {
    assert_int_equal(result.status, status);
    assert_null(result.index);
    if (!strstr(result.error.message, mention))
        fail_msg("'%s' lacks '%s'", result.error.message, mention);
}

static void names_are_qualified_only_where_they_collide(void **state) {
    (void)state;
    expect_names(BUILD(defaults, {"g", "a", "AC"}, {"g", "b", "A"}, {NULL, "c d", "A"}),
                 "a@g+0 b@g+2 c_d@c d+0 ");
    expect_names(BUILD(defaults, {"g", "a", "AC"}, {"g", "b", "A"}, {"h i", "a", "A"}),
                 "g#a@g+0 g#b@g+2 h_i#a@h i+0 ");
    expect_names(BUILD(defaults, {"g", "a", "A"}, {"g_2", "a", "A"}, {"g", "a", "A"}),
                 "g#a@g+0 g_2#a@g_2+0 g_3#a@g_3+0 ");
    expect_refusal(BUILD(defaults, {"g", "a", "A"}, {"g", "b", "A"}, {"g", "a", "A"}), RLCST_ERROR_INPUT,
                   "record 3: duplicate record name 'a', first at record 1");
    expect_refusal(BUILD(defaults, {"g", "h#a", "A"}, {"g", "a", "A"}, {"g#h", "a", "A"}), RLCST_ERROR_INPUT,
                   "duplicate");
}

static void genomes_follow_the_chosen_rule(void **state) {
    (void)state;
    rlcst_build_options options = defaults;
    options.genome_per = RLCST_GENOME_PER_RECORD;
    expect_names(BUILD(options, {"g", "a", "A"}, {"g", "b", "A"}), "a@a+0 b@b+0 ");
    expect_names(BUILD(options, {"g", "a", "A"}, {"h", "a", "A"}), "g#a@g#a+0 h#a@h#a+0 ");
    options.genome_per = RLCST_GENOME_PER_PANSN;
    expect_names(BUILD(options, {"g", "s#1#x", "ACG"}, {"g", "s#2#x", "A"}, {"h", "s#1#y", "A"}),
                 "s#1#x@s#1+0 s#2#x@s#2+0 s#1#y@s#1+3 ");
    expect_refusal(BUILD(options, {"g", "s#x", "A"}), RLCST_ERROR_INPUT, "PanSN");
    expect_refusal(BUILD(options, {"g", "s#1#x", "A"}, {"h", "s#1#x", "A"}), RLCST_ERROR_INPUT, "duplicate");
}

static void a_genome_is_named_after_its_file(void **state) {
    (void)state;
    static const char *const examples[][2] = {{"dir.d/a.fa", "a"},
                                              {"GCF_5.2_ASM5v2.fna.gz", "GCF_5.2_ASM5v2"},
                                              {"HG002.mat.FA.zst", "HG002.mat"},
                                              {"a b.fasta.txt", "a b"},
                                              {"NC_002745.2", "NC_002745.2"},
                                              {"a.seq.xz", "a"},
                                              {".fa", ".fa"},
                                              {"-", "stdin"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        size_t length;
        const char *stem = file_stem(examples[i][0], &length);
        assert_int_equal(length, strlen(examples[i][1]));
        assert_memory_equal(stem, examples[i][1], length);
    }
}

static void expect_alphabet(outcome result, rlcst_alphabet alphabet, unsigned warning_count) {
    require_ok(result.status, result.error);
    assert_int_equal(rlcst_alphabet_of(result.index), alphabet);
    assert_int_equal(result.warning_count, warning_count);
    rlcst_close(result.index);
}

#define PROTEIN "MELPILKTNAITTILAAVTLCFASSQNITEEF"

static void the_alphabet_is_told_by_content(void **state) {
    (void)state;
    expect_alphabet(BUILD(defaults, {"g", "a", "NNNNNNNNNNNNNNXXXXnnnnacgu"}), RLCST_ALPHABET_DNA, 0);
    expect_alphabet(BUILD(defaults, {"g", "a", "RYSWKMBDHVRYSWKMBDHVACGT"}), RLCST_ALPHABET_DNA, 1);
    expect_alphabet(BUILD(defaults, {"g", "a", "ACGTACGTIACGTACGT"}), RLCST_ALPHABET_DNA, 0);
    expect_alphabet(BUILD(defaults, {"g", "a", "GAT"}, {"g", "b", "GAGAGAGAGAGA"}, {"g", "c", PROTEIN}),
                    RLCST_ALPHABET_LITERAL, 0);
}

static void dna_mixed_with_protein_is_refused_unless_asked_for(void **state) {
    (void)state;
    enum { LONG = 70000 }; /* past the letters that decide the alphabet */
    char *dna = memset(must_allocate(LONG, 1), 'A', LONG);
    expect_refusal(BUILD(defaults, {"g", "a", dna}, {"g", "b", PROTEIN}), RLCST_ERROR_INPUT,
                   "record 2: DNA is mixed with protein: record 'b' looks like protein");
    expect_refusal(BUILD(defaults, {"g", "a", "GATTACAGATTACA"}, {"g", "b", PROTEIN}), RLCST_ERROR_INPUT,
                   "record 'a' looks like DNA");
    rlcst_build_options options = defaults;
    for (options.alphabet = RLCST_ALPHABET_DNA; options.alphabet <= RLCST_ALPHABET_BYTES; options.alphabet++)
        expect_alphabet(BUILD(options, {"g", "a", "GATTACAGATTACA"}, {"g", "b", PROTEIN}), options.alphabet,
                        0);
    free(dna);
}

static void gaps_earn_one_warning_or_are_stripped(void **state) {
    (void)state;
    outcome kept = BUILD(defaults, {"g", "a", "AC--GT"}, {"g", "b", ".A-"});
    require_ok(kept.status, kept.error);
    assert_non_null(strstr(kept.last_warning, "--strip-gaps"));
    assert_int_equal(rlcst_count(kept.index, "ACGT", 4), 0);
    expect_alphabet(kept, RLCST_ALPHABET_DNA, 1);
    rlcst_build_options options = defaults;
    options.strip_gaps = true;
    outcome stripped = BUILD(options, {"g", "a", "AC--GT"}, {"g", "b", ".A-"});
    require_ok(stripped.status, stripped.error);
    assert_int_equal(rlcst_count(stripped.index, "ACGT", 4), 1);
    assert_int_equal(rlcst_record_length(stripped.index, 1), 1);
    expect_alphabet(stripped, RLCST_ALPHABET_DNA, 0);
}

static void a_collection_needs_letters(void **state) {
    (void)state;
    expect_refusal(build(defaults, &(given_record){0}), RLCST_ERROR_INPUT, "no records");
    expect_refusal(BUILD(defaults, {"g", "a", ""}), RLCST_ERROR_INPUT, "no record has any letters");
    expect_refusal(BUILD(defaults, {"g", "a", "NNN"}), RLCST_ERROR_INPUT, "--literal");
    outcome result = BUILD(defaults, {"g", "a", ""}, {"g", "b", "A"});
    assert_string_equal(result.last_warning, "record 1: record 'a' is empty");
    expect_names(result, "a@g+0 b@g+0 ");
}

static void options_out_of_range_are_refused(void **state) {
    (void)state;
    rlcst_build_options wrong[] = {defaults, defaults, defaults, defaults, defaults};
    wrong[0].size = 0;
    wrong[1].kind = (rlcst_kind)99; /* NOLINT(clang-analyzer-optin.core.EnumCastOutOfRange) */
    wrong[2].speed = 10;
    wrong[3].one_off_parts = 1 << 20;
    wrong[4].alphabet = RLCST_ALPHABET_LITERAL;
    wrong[4].both_strands = true;
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(BUILD(wrong[i], {"g", "a", "A"}).status, RLCST_ERROR_ARGUMENT);
    wrong[4].alphabet = RLCST_ALPHABET_AUTO;
    expect_refusal(BUILD(wrong[4], {"g", "a", PROTEIN}), RLCST_ERROR_INPUT, "no second strand");
}

/* No test can supply 2^46 letters, so one claims to have them, and one is told that they have been read. */
static void too_many_symbols_are_refused_before_they_are_read(void **state) {
    (void)state;
    for (int claimed = 0; claimed <= 1; claimed++) {
        rlcst_builder *builder;
        rlcst_error error;
        require_ok(rlcst_builder_create(NULL, &builder, &error), error);
        builder->fold.symbols = claimed ? 0 : MAX_SYMBOLS - 4;
        assert_int_equal(
            rlcst_builder_add_record(builder, NULL, "a", "ACGT", claimed ? MAX_SYMBOLS : 4, &error),
            RLCST_ERROR_LIMIT);
        rlcst_builder_free(builder);
    }
}

/* The text is one letter, so only the names can be too much. */
static void names_count_against_the_memory_limit(void **state) {
    (void)state;
    rlcst_build_options options = defaults;
    options.max_memory = 32 << 20;
    rlcst_builder *builder;
    rlcst_error error;
    require_ok(rlcst_builder_create(&options, &builder, &error), error);
    char *name = memset(must_allocate(60000, 1), 'x', 60000);
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < 600; i++) {
        name[i] = 'y';
        status = rlcst_builder_add_record(builder, "g", name, "A", i == 0, &error);
    }
    assert_int_equal(status, RLCST_ERROR_MEMORY);
    assert_non_null(strstr(error.message, "the limit is 32M"));
    rlcst_builder_free(builder);
    free(name);
}

static int cancel(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)context, (void)total;
    return !strcmp(stage, "reading") && done >= 4;
}

static void reading_can_be_cancelled(void **state) {
    (void)state;
    rlcst_build_options options = defaults;
    options.progress = cancel;
    assert_int_equal(BUILD(options, {"g", "a", "AC"}, {"g", "b", "GT"}).status, RLCST_STOPPED);
}

static void regions_are_read_as_people_write_them(void **state) {
    (void)state;
    outcome built = BUILD(defaults, {"g", "a", "ACGTA"}, {"g", "a:1-2", "ACG"}, {"g", "HLA*01:02", "ACGT"});
    require_ok(built.status, built.error);
    static const struct {
        const char *text;
        rlcst_region region;
    } good[] = {{"a", {0, 0, 5}},
                {" a:2 ", {0, 1, 5}},
                {"a:2-", {0, 1, 5}},
                {"a:-3", {0, 0, 3}},
                {"a:9", {0, 8, 8}},
                {"a:1,000-2,000,000", {0, 999, 2000000}},
                {"a:1.000..1'200", {0, 999, 1200}},
                {"a:1 000 \u2013 1\u202f200", {0, 999, 1200}},
                {"{a}:1-2", {0, 0, 2}},
                {"{a:1-2}", {1, 0, 3}},
                {"a:1-2:3-3", {1, 2, 3}},
                {"HLA*01:02", {2, 0, 4}}};
    rlcst_region region;
    rlcst_error error;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        require_ok(rlcst_parse_region(built.index, good[i].text, &region, &error), error);
        assert_memory_equal(&region, &good[i].region, sizeof region);
    }
    static const char *const bad[][2] = {{"", "no record"},        {"b:1-2", "no record"},
                                         {"a:1-2", "both"},        {"a:0-3", "count from 1"},
                                         {"a:3-2", "ends before"}, {"a:1.5", "form"},
                                         {"a:1-2-3", "form"},      {"a:1-99999999999999999999", "too large"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(rlcst_parse_region(built.index, bad[i][0], &region, &error), RLCST_ERROR_ARGUMENT);
        assert_non_null(strstr(error.message, bad[i][1]));
    }
    rlcst_close(built.index);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_qualified_only_where_they_collide),
        cmocka_unit_test(genomes_follow_the_chosen_rule),
        cmocka_unit_test(a_genome_is_named_after_its_file),
        cmocka_unit_test(the_alphabet_is_told_by_content),
        cmocka_unit_test(dna_mixed_with_protein_is_refused_unless_asked_for),
        cmocka_unit_test(gaps_earn_one_warning_or_are_stripped),
        cmocka_unit_test(a_collection_needs_letters),
        cmocka_unit_test(options_out_of_range_are_refused),
        cmocka_unit_test(too_many_symbols_are_refused_before_they_are_read),
        cmocka_unit_test(names_count_against_the_memory_limit),
        cmocka_unit_test(reading_can_be_cancelled),
        cmocka_unit_test(regions_are_read_as_people_write_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
