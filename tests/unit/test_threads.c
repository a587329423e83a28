/* Threads never change an answer or a byte. Under -DRLCST_SANITIZE=thread this also shows that they do not
 * race. */
#include "cst/index/index.h"
#include "tests/support/exercise.h"
#include "tests/support/indexing.h"
#include "tests/support/tampering.h"

enum { THREADS = 8, ROUNDS = 16 };

typedef struct reader {
    const rlcst_index *index;
    uint64_t first_round;
    unsigned threads; /* within each analysis */
    uint64_t digest;
} reader;

/* The sum does not depend on where the rounds start, so threads can do different things at once. */
static void *read_index(void *argument) {
    reader *self = argument;
    for (uint64_t i = 0; i < ROUNDS; i++) {
        uint64_t round = (self->first_round + i) % ROUNDS;
        self->digest += exercise_queries(self->index, round);
        if (round < EXERCISE_ANALYSES)
            self->digest += exercise_analysis(self->index, round, self->threads);
    }
    return NULL;
}

static void eight_threads_on_one_index_answer_as_one_does(void **state) {
    (void)state;
    sample input = sample_make(8, 300);
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        rlcst_build_options options = variant_options(variant);
        rlcst_index *index = sample_index(&input, &options);
        reader readers[THREADS], alone = {index, 0, 1, 0};
        pthread_t threads[THREADS];
        for (unsigned i = 0; i < THREADS; i++) {
            readers[i] = (reader){index, i / 2 * 5, 1 + i % 3, 0};
            require(pthread_create(&threads[i], NULL, read_index, &readers[i]) == 0);
        }
        for (size_t i = 0; i < THREADS; i++)
            pthread_join(threads[i], NULL);
        read_index(&alone);
        for (size_t i = 0; i < THREADS; i++)
            assert_int_equal(readers[i].digest, alone.digest);
        rlcst_close(index);
    }
    sample_free(&input);
}

/* Long enough, and with enough segments, that the stages have several tasks. */
static sample many_records(void) {
    sample input = sample_make(SAMPLE_HARD_COUNT + 3, 30000), tiny = sample_make(7, 4000);
    for (size_t i = 0; i < tiny.count; i++)
        sample_add(&input, input.records[input.count - 1].genome, tiny.records[i].letters,
                   tiny.records[i].length);
    sample_free(&tiny);
    return input;
}

static void a_threaded_build_writes_the_same_bytes(void **state) {
    (void)state;
    sample input = many_records();
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        rlcst_build_options options = variant_options(variant);
        options.front_end = variant % 2 ? RLCST_FRONT_END_SORT : RLCST_FRONT_END_PARSE;
        rlcst_index *single = sample_index(&input, &options);
        options.threads = THREADS;
        rlcst_index *threaded = sample_index(&input, &options);
        buffer expected = file_of(&single->file, 1), got = file_of(&threaded->file, 1);
        require(got.size == expected.size && memcmp(got.bytes, expected.bytes, got.size) == 0);
        rlcst_error error;
        require_ok(rlcst_verify(threaded, THREADS, &error), error);
        buffer_free(&expected);
        buffer_free(&got);
        rlcst_close(single);
        rlcst_close(threaded);
    }
    sample_free(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eight_threads_on_one_index_answer_as_one_does),
        cmocka_unit_test(a_threaded_build_writes_the_same_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
