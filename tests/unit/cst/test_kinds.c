/* The parts of the kinds lz and fm that only large or odd inputs reach. test_search.c holds every kind to the
 * same answers. */
#include "cst/kinds/fm/fm.h"
#include "support/succinct/wavelet_writer.h"
#include "tests/support/indexing.h"

static int add_positions(void *sum, const uint64_t *positions, size_t count) {
    for (size_t i = 0; i < count; i++)
        *(uint64_t *)sum += mix_u64(positions[i]);
    return 0;
}

/* Each record is the one before with new letters on both sides, so its middle is a copy of a copy, far deeper
 * than the stack that extraction keeps. */
static void lz_follows_copies_that_nest_deeply(void **state) {
    (void)state;
    enum { RECORDS = 90, FLANK = 48, MIDDLE = RECORDS * FLANK, PATTERN = 24 };
    static char letters[2 * MIDDLE], extracted[2 * MIDDLE];
    uint64_t seed = 1, expected = 0, located = 0;
    for (size_t i = 0; i < sizeof letters; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    sample nested = {.alphabet = RLCST_ALPHABET_DNA};
    for (size_t i = 1; i <= RECORDS; i++)
        sample_add(&nested, i, letters + MIDDLE - i * FLANK, 2 * i * FLANK);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = RLCST_KIND_LZ;
    rlcst_index *index = sample_index(&nested, &options);
    for (size_t i = 0, start = 0; i < RECORDS; start += nested.records[i++].length + 1) {
        size_t length = nested.records[i].length;
        assert_int_equal(rlcst_extract_text(index, start, length, extracted), length);
        assert_memory_equal(extracted, nested.records[i].letters, length);
        expected += mix_u64(start + length / 2);
    }
    rlcst_error error;
    require_ok(rlcst_locate(index, letters + MIDDLE, PATTERN, add_positions, &located, &error), error);
    assert_int_equal(located, expected);
    rlcst_close(index);
    sample_free(&nested);
}

/* The first terminator stands where a walk of the verification starts, and its sample names the row of the
 * last letter, from which LF goes on for longer than there are positions before that terminator. */
static void fm_refuses_a_sample_that_puts_a_letter_at_a_terminator(void **state) {
    (void)state;
    enum { FIRST = 1 << 12, SECOND = 2 * FIRST };
    static char letters[SECOND];
    memset(letters, 'A', sizeof letters);
    letters[SECOND - 1] = 'C';
    sample two = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&two, 0, letters, FIRST);
    sample_add(&two, 1, letters, SECOND);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = RLCST_KIND_FM;
    rlcst_index *index = sample_index(&two, &options);
    span in = container_section(&index->file, "fm.samples");
    packed isa = fm_samples_take(&in, index->length, true).isa;
    assert_int_equal(packed_get(&isa, FIRST / FM_ISA_STEP), 0);
    bits_set((uint8_t *)isa.bytes, FIRST / FM_ISA_STEP * isa.width, isa.width, rlcst_find(index, "C", 1).lo);
    assert_int_equal(rlcst_verify(index, 1, NULL), RLCST_ERROR_DAMAGED);
    rlcst_close(index);
    sample_free(&two);
}

/* Runs of letters, each letter a quarter as frequent as the one before until all of `alphabet` are rare. */
static uint8_t *skewed_letters(size_t length, unsigned alphabet, uint64_t counts[256]) {
    uint8_t *letters = must_allocate(length, 1);
    uint64_t seed = alphabet;
    for (size_t at = 0, times; at < length; at += times) {
        unsigned letter = lowest_bit(random_next(&seed) | 1 << 12) / 2;
        letter = (letter < 5 ? letter : (unsigned)random_below(&seed, 256)) % alphabet;
        times = min_u64(length - at, 1 + random_below(&seed, letter ? 3 : 100));
        memset(letters + at, (int)letter, times);
        counts[letter] += times;
    }
    return letters;
}

static void check_wavelet_tree(const wavelet_tree *tree, const uint8_t *letters, size_t length) {
    uint64_t seen[256] = {0};
    for (size_t at = 0; at < length; seen[letters[at++]]++) {
        uint8_t other = letters[at * 7 % length];
        uint64_t rank = at, lo = at, hi = length;
        require(wavelet_access(tree, &rank) == letters[at] && rank == seen[letters[at]]);
        require(wavelet_select(tree, letters[at], rank) == at);
        wavelet_rank_pair(tree, other, &lo, &hi);
        require(lo == seen[other] && hi == tree->counts[other]);
    }
    assert_memory_equal(seen, tree->counts, sizeof seen);
}

static void the_wavelet_tree_ranks_and_selects_as_counting_does_past_its_first_page(void **state) {
    (void)state;
    static const unsigned alphabets[] = {1, 2, 4, 5, 6, 7, 256};
    for (size_t i = 0; i < COUNT_OF(alphabets); i++) {
        size_t length = (size_t)WAVELET_LINE_DIGITS * (alphabets[i] % 4 ? 100 : WAVELET_PAGE_LINES + 100);
        uint64_t counts[256] = {0};
        uint8_t *letters = skewed_letters(length, alphabets[i], counts);
        buffer out = {0};
        job work;
        job_init(&work, 1);
        spill_list list = spill_make(&work, 1);
        bit_writer bits = bit_writer_open(&list);
        static wavelet_writer writer;
        wavelet_begin(&writer, &work, counts);
        wavelet_add(&writer, letters, length / 3);
        wavelet_add(&writer, letters + length / 3, length - length / 3);
        require(wavelet_end(&writer, true, &bits) && bit_writer_close(&bits) &&
                spill_into_buffer(&list, &out));
        wavelet_writer_free(&writer);
        span in = span_of(&out);
        wavelet_tree tree;
        wavelet_take(&tree, &in, length, true);
        wavelet_take_hints(&tree, &in, true);
        require(!in.failed && in.at == in.size);
        check_wavelet_tree(&tree, letters, length);
        /* Nearly all letters are the three most frequent, which take one digit each. */
        assert_true(out.size < length * 3 / 8 + 1024);
        buffer_free(&out);
        free(letters);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lz_follows_copies_that_nest_deeply),
        cmocka_unit_test(fm_refuses_a_sample_that_puts_a_letter_at_a_terminator),
        cmocka_unit_test(the_wavelet_tree_ranks_and_selects_as_counting_does_past_its_first_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
