/* Opening only some parts of a tree. */
#include "cst/index/index.h"
#include "tests/support/indexing.h"
#include "tests/support/tampering.h"

#include <stdio.h>

static rlcst_status open_without(const buffer *file, unsigned unused, rlcst_index **index) {
    FILE *stream = tmpfile();
    require(stream && fwrite(file->bytes, 1, file->size, stream) == file->size && fflush(stream) == 0);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(stream));
    rlcst_open_options options = RLCST_OPEN_OPTIONS_INIT;
    options.unused_parts = unused;
    rlcst_status status = rlcst_open_parts(path, &options, index, NULL);
    fclose(stream);
    return status;
}

static void check_parts(const rlcst_index *whole, const rlcst_index *some, unsigned unused) {
    const rlcst_tree *tree = rlcst_tree_of(some), *expected = rlcst_tree_of(whole);
    unsigned parts = rlcst_tree_parts(tree);
    assert_int_equal(parts | unused, RLCST_PART_ALL);
    assert_int_equal(parts & unused & ~(unsigned)RLCST_PART_ISA, 0); /* an implied text brings ISA along */
    assert_int_equal(rlcst_count(some, "AC", 2), rlcst_count(whole, "AC", 2));
    assert_int_equal(rlcst_sa(tree, 50), parts & RLCST_PART_SA ? rlcst_sa(expected, 50) : RLCST_NONE);
    assert_int_equal(rlcst_isa(tree, 50), parts & RLCST_PART_ISA ? rlcst_isa(expected, 50) : RLCST_NONE);
    assert_int_equal(rlcst_lcp(tree, 50), parts & RLCST_PART_LCP ? rlcst_lcp(expected, 50) : RLCST_NONE);
    char letters[2][8];
    size_t length = parts & RLCST_PART_TEXT ? rlcst_extract_text(whole, 0, 8, letters[0]) : 0;
    assert_int_equal(rlcst_extract_text(some, 0, 8, letters[1]), length);
    assert_int_equal(memcmp(letters[0], letters[1], length), 0);
    assert_int_equal(rlcst_verify(some, 1, NULL), unused ? RLCST_ERROR_UNSUPPORTED : RLCST_OK);
}

static void the_parts_that_are_opened_answer_and_the_others_are_absent(void **state) {
    (void)state;
    sample input = sample_make(SAMPLE_HARD_COUNT, 600);
    for (unsigned mix = 0; mix < FORM_MIXES; mix += 5) {
        tree_forms forms = forms_mix(mix);
        rlcst_index *whole = sample_index_in(&input, NULL, &forms), *some;
        buffer file = file_of(&whole->file, 1);
        for (unsigned unused = 0; unused <= RLCST_PART_ALL; unused++) {
            assert_int_equal(open_without(&file, unused, &some), RLCST_OK);
            check_parts(whole, some, unused);
            rlcst_close(some);
        }
        assert_int_equal(open_without(&file, RLCST_PART_ALL + 1, &some), RLCST_ERROR_ARGUMENT);
        buffer_free(&file);
        rlcst_close(whole);
    }
    sample_free(&input);
}

static void an_unused_part_has_its_checksum_checked_but_not_its_structure(void **state) {
    (void)state;
    sample input = sample_make(SAMPLE_HARD_COUNT, 600);
    rlcst_index *whole = sample_index(&input, NULL), *some;
    container cut = whole->file;
    for (size_t i = 0; i < cut.count; i++)
        cut.sections[i].size -= strcmp(cut.sections[i].name, "lcp") ? 0 : 16;
    buffer file = file_of(&cut, 1);
    assert_int_equal(open_without(&file, RLCST_PART_SA, &some), RLCST_ERROR_DAMAGED);
    assert_int_equal(open_without(&file, RLCST_PART_LCP, &some), RLCST_OK);
    size_t offset = (size_t)(container_section(&some->file, "lcp").bytes - some->file.file);
    rlcst_close(some);
    file.bytes[offset] ^= 1;
    assert_int_equal(open_without(&file, RLCST_PART_LCP, &some), RLCST_ERROR_DAMAGED);
    buffer_free(&file);
    rlcst_close(whole);
    sample_free(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_parts_that_are_opened_answer_and_the_others_are_absent),
        cmocka_unit_test(an_unused_part_has_its_checksum_checked_but_not_its_structure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
