/* Each limit of support/base/build_limits.h is lowered until a small input passes it. */
#include "cst/build/builder.h"
#include "tests/support/samples.h"

#include <stdio.h>

/* Returns the status of building a sample within those limits. */
static rlcst_status build_within(build_limits most, rlcst_kind kind, rlcst_error *error) {
    sample input = sample_make(SAMPLE_HARD_COUNT + 1, 40000);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = kind;
    rlcst_builder *builder;
    require_ok(rlcst_builder_create(&options, &builder, error), *error);
    builder->work.most = most;
    static const tree_forms grammars = {
        FORM_RUNS, FORM_GRAMMAR, FORM_GRAMMAR, FORM_GRAMMAR, FORM_GRAMMAR, 0, 0, 0};
    builder->source.forms = &grammars;
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < input.count; i++) {
        char name[32];
        snprintf(name, sizeof name, "r%zu", i);
        status = rlcst_builder_add_record(builder, NULL, name, input.records[i].letters,
                                          input.records[i].length, error);
    }
    rlcst_index *index = NULL;
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &index, error);
    rlcst_close(index);
    rlcst_builder_free(builder);
    sample_free(&input);
    return status;
}

static void passing_a_limit_is_refused_by_every_kind_that_it_binds(void **state) {
    (void)state;
    enum { TREE = 1, RUNS = 2, LZ = 4, CDAWG = 8, FM = 16, LAID_OUT = TREE | LZ | CDAWG };
    static const struct {
        size_t field;
        uint64_t lowered;
        unsigned kinds;
        const char *message;
    } cases[] = {
        {offsetof(build_limits, symbols), 1000, LAID_OUT | RUNS | FM, "limit of 1000 symbols"},
        {offsetof(build_limits, phrases), 10, 0, NULL},
        {offsetof(build_limits, narrow_offset), 10, 0, NULL},
        {offsetof(build_limits, least_word_size), 7, 0, NULL},
        {offsetof(build_limits, array_bytes), 40, LAID_OUT, "limit of 40 bytes"},
        {offsetof(build_limits, array_height), 1, LAID_OUT, "or 1 levels"},
    };
    _Static_assert(COUNT_OF(cases) * sizeof(uint64_t) == sizeof(build_limits), "each limit has a case");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        build_limits most = BUILD_LIMITS_INIT;
        store_u64((char *)&most + cases[i].field, cases[i].lowered);
        for (rlcst_kind kind = RLCST_KIND_TREE; kind <= RLCST_KIND_FM; kind++) {
            rlcst_error error = {RLCST_OK, ""};
            bool binds = cases[i].kinds >> kind & 1;
            assert_int_equal(build_within(most, kind, &error), binds ? RLCST_ERROR_LIMIT : RLCST_OK);
            if (binds && !strstr(error.message, cases[i].message))
                fail_msg("'%s' lacks '%s'", error.message, cases[i].message);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passing_a_limit_is_refused_by_every_kind_that_it_binds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
