#include "tests/support/tree_cases.h"

#include "tests/support/indexing.h"

enum { RANDOM_SAMPLES = 14, HARD_SIZE = 5000 };

static void check_variant(tree_check check, const sample *collection, const naive_tree *naive,
                          const rlcst_build_options *options, const tree_forms *forms, vector_level most) {
    limit_vectors(most);
    rlcst_index *index = sample_index_in(collection, options, forms);
    uint64_t seed = naive->count + most;
    check(rlcst_tree_of(index), naive, &seed);
    rlcst_close(index);
}

void for_each_tree(tree_check check) {
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + RANDOM_SAMPLES; number++) {
        sample collection = sample_make(number, number < SAMPLE_HARD_COUNT ? HARD_SIZE : 10U << number % 12);
        rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
        options.both_strands = collection.alphabet == RLCST_ALPHABET_DNA && number % 4 == 0;
        naive_tree naive = naive_tree_make(&collection, options.both_strands);
        check_variant(check, &collection, &naive, &options, &ALL_GRAMMARS, VECTORS_AVX512 - number % 2);
        for (unsigned mix = number; mix < FORM_MIXES; mix += SAMPLE_HARD_COUNT + RANDOM_SAMPLES) {
            tree_forms forms = forms_mix(mix * 11); /* neighbouring samples differ in most forms */
            check_variant(check, &collection, &naive, &options, &forms, mix % 3);
        }
        options.speed = number % 3 ? 1 : 9;
        check_variant(check, &collection, &naive, &options, &ALL_GRAMMARS, VECTORS_NONE);
        options.speed = number % 4 ? 4 : 9;
        options.one_off_parts = number % 2 ? RLCST_PART_ALL : 0;
        check_variant(check, &collection, &naive, &options, NULL, number % 3);
        naive_tree_free(&naive);
        sample_free(&collection);
    }
}
