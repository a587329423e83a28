/* Repeats, words, pairs and multi-MUMs of the hard samples, against what plain arrays give. A set of results
 * is compared by its size and the sum of a hash of each. tests/cli has the comparison with the definitions.
 */
#include "support/sequence/alphabet.h"
#include "tests/support/indexing.h"
#include "tests/support/naive.h"

typedef struct digest {
    uint64_t count, sum;
    uint64_t stop_at; /* the count at which the callback stops the search; 0 for never */
    const rlcst_index *index;
} digest;

static int digest_add(digest *all, uint64_t a, uint64_t b, uint64_t c) {
    all->sum += mix_u64(mix_u64(mix_u64(a) + b) + c);
    return ++all->count == all->stop_at;
}

static void assert_same(digest found, digest expected) {
    assert_int_equal(found.count, expected.count);
    assert_int_equal(found.sum, expected.sum);
}

static int add_repeat(void *context, const rlcst_repeat *repeat) {
    digest *all = context;
    return digest_add(all, repeat->length, repeat->count,
                      rlcst_position_of(all->index, repeat->place, repeat->length));
}

static int add_pair(void *context, const rlcst_pair *pair) {
    digest *all = context;
    return digest_add(all, pair->length, rlcst_position_of(all->index, pair->first, pair->length),
                      rlcst_position_of(all->index, pair->second, pair->length));
}

/* The number of the match goes into the hash, so the order counts too. */
static int add_mum(void *context, const rlcst_mum *mum) {
    digest *all = context;
    uint64_t places = 0;
    for (uint64_t i = 0; i < mum->count; i++) {
        rlcst_place place = mum->occurrences[i].place;
        places = mix_u64(mix_u64(places + place.record) + place.offset * 2 + place.reverse);
    }
    return digest_add(all, all->count, mum->length, places);
}

static digest find_repeats(const rlcst_index *index, const rlcst_repeat_options *options, bool pairs) {
    digest found = {.index = index};
    rlcst_error error;
    require_ok(pairs ? rlcst_repeat_pairs(index, options, add_pair, &found, &error)
                     : rlcst_repeats(index, options, add_repeat, &found, &error),
               error);
    return found;
}

static bool differ_before(const naive_text *text, uint64_t position, uint64_t other) {
    return !position || !other || text->symbols[position - 1] == RLCST_TERMINATOR ||
           text->symbols[position - 1] != text->symbols[other - 1];
}

/* Grows an interval from each row, and takes it wherever it is a node whose rows differ on the left. */
static digest naive_maximal(const naive_text *text, uint64_t min_length) {
    digest all = {0};
    for (uint64_t lo = 0; lo < text->length; lo++) {
        uint64_t length = RLCST_NONE;
        bool left_maximal = false;
        for (uint64_t hi = lo + 2; hi <= text->length; hi++) {
            length = min_u64(length, text->lcp[hi - 1]);
            if (length <= text->lcp[lo] || length < min_length)
                break;
            left_maximal |= differ_before(text, text->sa[lo], text->sa[hi - 1]);
            if (left_maximal && (hi == text->length || text->lcp[hi] < length))
                digest_add(&all, length, hi - lo, text->sa[lo]);
        }
    }
    return all;
}

static uint64_t longest_repeat_at(const naive_text *text, uint64_t position) {
    uint64_t row = text->isa[position];
    return max_u64(text->lcp[row], row + 1 < text->length ? text->lcp[row + 1] : 0);
}

/* The shortest unique string at a position is minimal unless it holds the one at the next. */
static digest naive_unique(const naive_text *text) {
    digest all = {0};
    for (uint64_t position = 0; position + 1 < text->length; position++) {
        uint64_t repeated = longest_repeat_at(text, position);
        if (text->symbols[position + repeated] != RLCST_TERMINATOR &&
            longest_repeat_at(text, position + 1) >= repeated)
            digest_add(&all, repeated + 1, 1, position);
    }
    return all;
}

static digest naive_pairs(const naive_text *text, uint64_t min_length) {
    digest all = {0};
    for (uint64_t i = 0; i < text->length; i++)
        for (uint64_t j = i + 1; j < text->length; j++) {
            uint64_t length = 0;
            while (differ_before(text, i, j) && text->symbols[i + length] != RLCST_TERMINATOR &&
                   text->symbols[i + length] == text->symbols[j + length])
                length++;
            if (length >= min_length)
                digest_add(&all, length, i, j);
        }
    return all;
}

static void repeats_and_unique_substrings_equal_those_of_plain_arrays(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 4; number++) {
        /* The de Bruijn string has runs enough for several tasks. */
        sample collection = sample_make(number, number == 3 ? 20000 : 1500);
        naive_text text = naive_make(&collection, false);
        rlcst_index *index = sample_index(&collection, NULL);
        rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
        options.threads = 1 + number % 4;
        assert_same(find_repeats(index, NULL, false), naive_maximal(&text, 20));
        options.min_length = 1;
        assert_same(find_repeats(index, &options, false), naive_maximal(&text, 1));
        options.kind = RLCST_REPEAT_UNIQUE;
        assert_same(find_repeats(index, &options, false), naive_unique(&text));
        rlcst_close(index);
        naive_free(&text);
        sample_free(&collection);
    }
}

static void pairs_equal_those_of_comparing_all_positions(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 4; number++) {
        sample collection = sample_make(number, 600);
        naive_text text = naive_make(&collection, false);
        rlcst_index *index = sample_index(&collection, NULL);
        rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
        options.min_length = 2;
        assert_same(find_repeats(index, &options, true), naive_pairs(&text, 2));
        rlcst_close(index);
        naive_free(&text);
        sample_free(&collection);
    }
}

static void strict_mums_from_the_first_genome_equal_those_from_the_whole_tree(void **state) {
    (void)state;
    uint64_t total = 0;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 30; number++) {
        sample collection = sample_make(number, 1500);
        rlcst_mum_options options = RLCST_MUM_OPTIONS_INIT;
        options.min_length = 1 + number % 3 * 5;
        options.forward_only = number % 4 == 0;
        digest found[2] = {{0}, {0}};
        for (int whole = 0; whole < 2 && collection.records[collection.count - 1].genome > 0; whole++) {
            rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
            build.kind = whole ? RLCST_KIND_TREE : RLCST_KIND_RECORDS;
            build.both_strands = whole && !options.forward_only && collection.alphabet == RLCST_ALPHABET_DNA;
            rlcst_index *index = sample_index(&collection, &build);
            rlcst_error error;
            require_ok(rlcst_mums(index, &options, add_mum, &found[whole], &error), error);
            rlcst_close(index);
        }
        assert_same(found[0], found[1]);
        total += found[0].count;
        sample_free(&collection);
    }
    assert_true(total > 50);
}

/* Two contigs of a common ancestor, each on either strand. Some genomes have a substitution, an N or a second
 * copy of a stretch. The first genome also has a run of `tandem` letters A. */
static sample many_genomes(uint64_t seed, size_t tandem) {
    enum { GENOMES = 33, LENGTH = 600, MOST_TANDEM = 4000 };
    sample collection = {.name = "many genomes", .alphabet = RLCST_ALPHABET_DNA};
    char ancestor[LENGTH], letters[LENGTH], poly_a[MOST_TANDEM];
    memset(poly_a, 'A', sizeof poly_a);
    for (size_t i = 0; i < LENGTH; i++)
        ancestor[i] = "ACGT"[random_below(&seed, 4)];
    for (size_t genome = 0; genome < GENOMES; genome++) {
        memcpy(letters, ancestor, LENGTH);
        if (random_below(&seed, 2))
            letters[random_below(&seed, LENGTH)] = "ACGTNa"[random_below(&seed, 6)];
        if (random_below(&seed, 8) == 0)
            sample_add(&collection, genome, letters + random_below(&seed, LENGTH - 40), 40);
        for (char *contig = letters; contig < letters + LENGTH; contig += LENGTH / 2) {
            if (random_below(&seed, 2))
                alphabet_reverse_complement(contig, LENGTH / 2);
            sample_add(&collection, genome, contig, LENGTH / 2);
        }
        if (tandem > 0 && genome == 0)
            sample_add(&collection, genome, poly_a, tandem);
    }
    return collection;
}

/* The last collection uses up the budget for counting. */
static void strict_mums_of_many_genomes_are_the_same_from_one_strand_and_from_both(void **state) {
    (void)state;
    for (unsigned number = 0; number < 12; number++) {
        sample collection = many_genomes(number, number < 10 ? 0 : number == 10 ? 200 : 4000);
        rlcst_mum_options options = RLCST_MUM_OPTIONS_INIT;
        options.min_length = 1 + number % 4 * 6;
        options.threads = 1;
        digest found[2] = {{0}, {0}};
        for (int both = 0; both < 2; both++) {
            rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
            build.both_strands = both;
            rlcst_index *index = sample_index(&collection, &build);
            rlcst_error error;
            require_ok(rlcst_mums(index, &options, add_mum, &found[both], &error), error);
            rlcst_close(index);
        }
        assert_same(found[0], found[1]);
        assert_true(found[0].count > 2);
        sample_free(&collection);
    }
}

/* Anything that looked at every occurrence of every repeat would take hours. */
static void a_long_homopolymer_takes_linear_time(void **state) {
    (void)state;
    enum { LENGTH = 200000 };
    sample collection = sample_make(1, LENGTH);
    sample_add(&collection, 1, "AAAC", 4);
    rlcst_index *index = sample_index(&collection, NULL);
    rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
    assert_int_equal(find_repeats(index, &options, false).count, LENGTH - 20);
    assert_int_equal(find_repeats(index, &options, true).count, LENGTH - 20);
    options.min_length = 1;
    options.min_genomes = 2;
    assert_int_equal(find_repeats(index, &options, false).count, 3);
    rlcst_close(index);
    sample_free(&collection);
}

static int cancel(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)context, (void)stage, (void)done, (void)total;
    return 1;
}

static void callbacks_stop_the_search(void **state) {
    (void)state;
    sample collection = sample_make(9, 3000);
    rlcst_index *index = sample_index(&collection, NULL);
    rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
    rlcst_mum_options mums = RLCST_MUM_OPTIONS_INIT;
    options.min_length = mums.min_length = 3;
    digest found[] = {{.stop_at = 2, .index = index}, {.stop_at = 2, .index = index}, {.stop_at = 2}};
    assert_int_equal(rlcst_repeats(index, &options, add_repeat, &found[0], NULL), RLCST_STOPPED);
    assert_int_equal(rlcst_repeat_pairs(index, &options, add_pair, &found[1], NULL), RLCST_STOPPED);
    mums.min_genomes = 2;
    assert_int_equal(rlcst_mums(index, &mums, add_mum, &found[2], NULL), RLCST_STOPPED);
    options.progress = cancel;
    assert_int_equal(rlcst_repeats(index, &options, add_repeat, &found[0], NULL), RLCST_STOPPED);
    for (size_t i = 0; i < COUNT_OF(found); i++)
        assert_int_equal(found[i].count, 2);
    rlcst_close(index);
    sample_free(&collection);
}

static void bad_arguments_and_missing_parts_are_errors(void **state) {
    (void)state;
    sample collection = sample_make(2, 100);
    rlcst_build_options build = RLCST_BUILD_OPTIONS_INIT;
    build.one_off_parts = rlcst_repeats_parts(NULL);
    rlcst_index *index = sample_index(&collection, &build);
    digest found = {.index = index};
    rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
    assert_int_equal(rlcst_repeats(NULL, NULL, add_repeat, &found, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_repeats(index, NULL, NULL, NULL, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_mums(index, NULL, add_mum, &found, NULL), RLCST_ERROR_INPUT);
    assert_int_equal(rlcst_repeat_match(NULL, 5, NULL, add_pair, &found, NULL), RLCST_ERROR_ARGUMENT);
    options.genome = rlcst_genome_count(index);
    assert_int_equal(rlcst_repeats(index, &options, add_repeat, &found, NULL), RLCST_ERROR_ARGUMENT);
    options.genome = RLCST_NONE;
    options.both_strands = true;
    assert_int_equal(rlcst_repeats(index, &options, add_repeat, &found, NULL), RLCST_ERROR_UNSUPPORTED);
    options.kind = RLCST_REPEAT_UNIQUE;
    assert_int_equal(rlcst_repeat_pairs(index, &options, add_pair, &found, NULL), RLCST_ERROR_ARGUMENT);
    options.size = 0;
    assert_int_equal(rlcst_repeats_check(&options, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(found.count, 0);
    rlcst_close(index);
    sample_free(&collection);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_and_unique_substrings_equal_those_of_plain_arrays),
        cmocka_unit_test(pairs_equal_those_of_comparing_all_positions),
        cmocka_unit_test(strict_mums_of_many_genomes_are_the_same_from_one_strand_and_from_both),
        cmocka_unit_test(strict_mums_from_the_first_genome_equal_those_from_the_whole_tree),
        cmocka_unit_test(a_long_homopolymer_takes_linear_time),
        cmocka_unit_test(callbacks_stop_the_search),
        cmocka_unit_test(bad_arguments_and_missing_parts_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
