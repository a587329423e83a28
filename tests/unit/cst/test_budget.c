/* An index has the same bytes wherever its lists lie, however wide their numbers are, on any number of
 * threads, and whether it is saved or written as it is made. */
#include "cst/build/builder.h"
#include "tests/support/samples.h"
#include "tests/support/testing.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef struct way {
    unsigned threads;
    uint64_t room; /* for lists and working memory; 0 for no budget */
    uint64_t word_size;
} way;

static rlcst_builder *fill_builder(const sample *input, rlcst_kind kind, way how) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = kind;
    options.alphabet = input->alphabet;
    options.threads = how.threads;
    options.bidirectional = kind == RLCST_KIND_RUNS;
    options.speed = kind == RLCST_KIND_TREE ? 9 : 0;
    rlcst_builder *builder;
    rlcst_error error;
    require_ok(rlcst_builder_create(&options, &builder, &error), error);
    builder->work.max_memory = how.room ? JOB_FIRST_HELD + RLCST_LEAST_MEMORY : 0;
    builder->work.held += how.room ? RLCST_LEAST_MEMORY - how.room : 0;
    builder->work.most.least_word_size = how.word_size;
    for (size_t i = 0; i < input->count; i++) {
        char name[32];
        snprintf(name, sizeof name, "r%zu", i);
        require_ok(rlcst_builder_add_record(builder, NULL, name, input->records[i].letters,
                                            input->records[i].length, &error),
                   error);
    }
    return builder;
}

static rlcst_index *build(const sample *input, rlcst_kind kind, way how) {
    rlcst_builder *builder = fill_builder(input, kind, how);
    rlcst_index *index;
    rlcst_error error;
    require_ok(rlcst_builder_finish(builder, &index, &error), error);
    rlcst_builder_free(builder);
    return index;
}

static void expect_same_sections(const rlcst_index *expected, const rlcst_index *actual) {
    require(expected->file.count == actual->file.count);
    for (size_t i = 0; i < expected->file.count; i++) {
        const section *a = &expected->file.sections[i], *b = &actual->file.sections[i];
        if (a->size != b->size || memcmp(a->bytes, b->bytes, a->size) != 0)
            fail_msg("section '%s' differs", a->name);
    }
}

/* With a room of one byte every list is on disk, and so is the finished index. */
static void no_budget_width_or_thread_count_changes_the_index(void **state) {
    (void)state;
    static const way others[] = {{4, 0, 7}, {2, 1, 5}, {2, 5 << 20, 4}};
    static const rlcst_kind kinds[] = {RLCST_KIND_TREE, RLCST_KIND_RUNS, RLCST_KIND_FM};
    for (unsigned number = 0; number <= SAMPLE_HARD_COUNT; number++) {
        sample input = sample_make(number, number < SAMPLE_HARD_COUNT ? 20000 : 400000);
        for (size_t k = 0; k < COUNT_OF(kinds); k++) {
            rlcst_index *expected = build(&input, kinds[k], (way){1, 0, 4});
            for (size_t i = 0; i < COUNT_OF(others); i++) {
                if (number < SAMPLE_HARD_COUNT && i != (number + k) % COUNT_OF(others))
                    continue;
                rlcst_index *actual = build(&input, kinds[k], others[i]);
                expect_same_sections(expected, actual);
                rlcst_close(actual);
            }
            rlcst_close(expected);
        }
        sample_free(&input);
    }
}

static void expect_same_files(const char *first, const char *second) {
    container a = {0}, b = {0};
    rlcst_error error;
    require_ok(container_read_file(&a, first, true, &error), error);
    require_ok(container_read_file(&b, second, true, &error), error);
    require(a.file_size == b.file_size && memcmp(a.file, b.file, a.file_size) == 0);
    container_free(&a);
    container_free(&b);
}

/* A name for a descriptor cannot be replaced, so there the index goes by way of a temporary file. */
static void finishing_into_a_file_writes_what_saving_does(void **state) {
    (void)state;
    sample input = sample_make(SAMPLE_HARD_COUNT + 1, 20000);
    for (rlcst_kind kind = RLCST_KIND_TREE; kind <= RLCST_KIND_FM; kind++) {
        rlcst_error error;
        rlcst_index *saved = build(&input, kind, (way){1, 0, 4}), *mapped;
        require_ok(rlcst_save(saved, "budget-saved.rlcst", &error), error);

        rlcst_builder *builder = fill_builder(&input, kind, (way){2, 0, 4});
        require_ok(rlcst_builder_finish_file(builder, "budget-made.rlcst", &mapped, &error), error);
        rlcst_builder_free(builder);
        expect_same_files("budget-saved.rlcst", "budget-made.rlcst");
        require(unlink("budget-made.rlcst") == 0);
        expect_same_sections(saved, mapped);
        require_ok(rlcst_verify(mapped, 1, &error), error);

        int file = open("budget-made.rlcst", O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
        char path[32];
        snprintf(path, sizeof path, "/dev/fd/%d", file);
        builder = fill_builder(&input, kind, (way){2, 0, 4});
        require_ok(rlcst_builder_finish_file(builder, path, NULL, &error), error);
        rlcst_builder_free(builder);
        require(close(file) == 0);
        expect_same_files("budget-saved.rlcst", "budget-made.rlcst");

        require(unlink("budget-made.rlcst") == 0 && unlink("budget-saved.rlcst") == 0);
        rlcst_close(saved);
        rlcst_close(mapped);
    }
    sample_free(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_budget_width_or_thread_count_changes_the_index),
        cmocka_unit_test(finishing_into_a_file_writes_what_saving_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
