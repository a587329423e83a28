/* The index file is untrusted: damage gives a refusal or the right answer, and hostile content does no harm.
 */
#include "cst/index/index.h"
#include "tests/support/exercise.h"
#include "tests/support/tampering.h"

enum { SCRIPTS = 4000 };

static int make_victims(void **state) {
    static victims all;
    all = victims_make();
    *state = &all;
    return 0;
}

static int free_victims(void **state) {
    victims_free(*state);
    return 0;
}

/* The status of opening a file. If it opens, it must answer as the sound index does. */
static rlcst_status open_and_compare(const uint8_t *bytes, size_t size, uint64_t digest, rlcst_error *error) {
    rlcst_index *index;
    rlcst_status status = rlcst_open_memory(bytes, size, &index, error);
    if (status == RLCST_OK)
        assert_int_equal(exercise_queries(index, 0), digest);
    else
        assert_true(!index && error->status == status && error->message[0]);
    rlcst_close(index);
    return status;
}

static void a_flipped_bit_gives_a_refusal_or_the_right_answers(void **state) {
    const victims *all = *state;
    for (size_t victim = 0; victim < VARIANT_COUNT; victim++) {
        buffer file = file_of(&all->indexes[victim]->file, 1);
        uint64_t digest = exercise_queries(all->indexes[victim], 0), refused = 0, checked = 0;
        rlcst_error error;
        require_ok(open_and_compare(file.bytes, file.size, digest, &error), error);
        for (size_t at = 0; at < file.size; at++) {
            uint8_t bit = (uint8_t)(1 << mix_u64(at) % 8);
            file.bytes[at] ^= bit;
            refused += open_and_compare(file.bytes, file.size, digest, &error) != RLCST_OK;
            file.bytes[at] ^= bit;
        }
        for (uint64_t i = 0; i < rlcst_section_count(all->indexes[victim]); i++)
            checked += rlcst_section_size(all->indexes[victim], i);
        assert_true(refused > checked);
        buffer_free(&file);
    }
}

static void a_file_that_is_cut_or_goes_on_is_refused(void **state) {
    const victims *all = *state;
    for (size_t victim = 0; victim < VARIANT_COUNT; victim++) {
        buffer file = file_of(&all->indexes[victim]->file, 1);
        rlcst_error error;
        for (size_t size = 0; size <= file.size + 1; size++)
            if (size != file.size)
                assert_int_equal(open_and_compare(file.bytes, size, 0, &error),
                                 size < 8 ? RLCST_ERROR_NOT_INDEX : RLCST_ERROR_DAMAGED);
        buffer_free(&file);
    }
}

static rlcst_status open_sections(const container *sections, uint32_t version, const rlcst_index *sound,
                                  rlcst_error *error) {
    buffer file = file_of(sections, version);
    rlcst_status status = open_and_compare(file.bytes, file.size, exercise_queries(sound, 0), error);
    buffer_free(&file);
    return status;
}

static void a_section_that_is_cut_or_missing_is_refused(void **state) {
    const victims *all = *state;
    for (size_t victim = 0; victim < RLCST_KIND_FM + 1; victim++) {
        for (size_t i = 0; i < all->indexes[victim]->file.count; i++) {
            container sections = all->indexes[victim]->file;
            rlcst_error error;
            sections.sections[i].size /= 2;
            assert_int_equal(open_sections(&sections, 1, all->indexes[victim], &error), RLCST_ERROR_DAMAGED);
            assert_non_null(strstr(error.message, sections.sections[i].name));
            sections.sections[i] = sections.sections[--sections.count];
            assert_int_equal(open_sections(&sections, 1, all->indexes[victim], &error), RLCST_ERROR_DAMAGED);
        }
    }
}

static void a_newer_format_or_section_is_refused_as_such(void **state) {
    const victims *all = *state;
    for (size_t victim = 0; victim < VARIANT_COUNT; victim++) {
        const rlcst_index *sound = all->indexes[victim];
        container sections = sound->file;
        rlcst_error error;
        assert_int_equal(open_sections(&sections, 2, sound, &error), RLCST_ERROR_TOO_NEW);
        assert_non_null(strstr(error.message, "format version 2"));
        sections.sections[sections.count - 1].version += 100;
        assert_int_equal(open_sections(&sections, 1, sound, &error), RLCST_ERROR_TOO_NEW);
        assert_non_null(strstr(error.message, "newer"));
    }
}

static void an_unknown_section_is_skipped_only_if_it_is_optional(void **state) {
    const victims *all = *state;
    for (size_t victim = 0; victim < VARIANT_COUNT; victim++) {
        const rlcst_index *sound = all->indexes[victim];
        container sections = sound->file;
        section *added = &sections.sections[sections.count++];
        *added = (section){"future", .version = 1, .bytes = (const uint8_t *)"news", .size = 4};
        rlcst_error error;
        assert_int_equal(open_sections(&sections, 1, sound, &error), RLCST_ERROR_TOO_NEW);
        assert_non_null(strstr(error.message, "future"));
        added->optional = true;
        require_ok(open_sections(&sections, 1, sound, &error), error);
    }
}

static void verifying_refuses_a_section_of_another_text(void **state) {
    const victims *all = *state;
    size_t opened = 0;
    for (size_t victim = 0; victim < VICTIM_COUNT; victim++) {
        for (size_t i = 0; i < all->indexes[victim]->file.count; i++) {
            container sections = all->indexes[victim]->file;
            section own = sections.sections[i], other = all->twins[victim]->file.sections[i];
            if (own.size == other.size && memcmp(own.bytes, other.bytes, own.size) == 0)
                continue;
            sections.sections[i] = other;
            buffer file = file_of(&sections, 1);
            rlcst_index *index;
            if (rlcst_open_memory(file.bytes, file.size, &index, NULL) == RLCST_OK) {
                opened++;
                if (rlcst_verify(index, 1, NULL) != RLCST_ERROR_DAMAGED)
                    fail_msg("victim %zu passes with another '%s'", victim, own.name);
                for (uint64_t seed = 0; seed < EXERCISE_ANALYSES; seed++) {
                    exercise_queries(index, seed);
                    exercise_analysis(index, seed, 1);
                }
            }
            rlcst_close(index);
            buffer_free(&file);
        }
    }
    assert_true(opened >= VICTIM_COUNT);
}

static void hostile_content_behind_valid_checksums_does_no_harm(void **state) {
    const victims *all = *state;
    size_t opened[VICTIM_COUNT] = {0};
    for (uint64_t number = 0, seed = 1; number < SCRIPTS; number++) {
        uint8_t script[1 + 3 * EDIT_SIZE] = {(uint8_t)(number % VICTIM_COUNT)};
        for (size_t i = 1; i < sizeof script; i++)
            script[i] = (uint8_t)random_next(&seed);
        rlcst_index *index;
        rlcst_status status =
            open_tampered(all, script, 1 + (1 + random_below(&seed, 3)) * EDIT_SIZE, &index);
        assert_true(status == RLCST_OK || status == RLCST_ERROR_DAMAGED || status == RLCST_ERROR_TOO_NEW);
        if (status == RLCST_OK) {
            opened[script[0]]++;
            exercise_queries(index, seed);
            exercise_analysis(index, seed, 1);
        }
        rlcst_close(index);
    }
    for (size_t victim = 0; victim < VICTIM_COUNT; victim++)
        assert_in_range(opened[victim], 1, SCRIPTS / VICTIM_COUNT - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flipped_bit_gives_a_refusal_or_the_right_answers),
        cmocka_unit_test(a_file_that_is_cut_or_goes_on_is_refused),
        cmocka_unit_test(a_section_that_is_cut_or_missing_is_refused),
        cmocka_unit_test(a_newer_format_or_section_is_refused_as_such),
        cmocka_unit_test(an_unknown_section_is_skipped_only_if_it_is_optional),
        cmocka_unit_test(verifying_refuses_a_section_of_another_text),
        cmocka_unit_test(hostile_content_behind_valid_checksums_does_no_harm),
    };
    return cmocka_run_group_tests(tests, make_victims, free_victims);
}
