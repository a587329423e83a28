/* The text's grammar and its fingerprints against the plain letters. */
#include "grammar/text/fingerprint.h"
#include "support/spill/bits.h"
#include "tests/support/indexing.h"
#include "tests/support/naive.h"
#include "tests/support/plain_parse.h"

static const uint64_t base = 0x1234567890abcdefU;
static const uint8_t label_codes[] = {0, 1, 2, 3};

static uint64_t naive_fingerprint(const uint8_t *letters, size_t length) {
    __uint128_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum = (sum * base + letters[i] + 1) % RLCST_FINGERPRINT_PRIME;
    return (uint64_t)sum;
}

static text_grammar open_parse(const plain_parse *parsed, buffer *section) {
    rlcst_error error;
    text_grammar text;
    text_alphabet dna = {(const uint8_t *)"ACGT", 4};
    job work;
    job_init(&work, 1);
    parse listed;
    parse_of_plain(parsed, &work, &listed);
    spill_list codes = spill_make(&work, 1), bytes = codes;
    require(spill_append(&codes, label_codes, COUNT_OF(label_codes)) &&
            text_grammar_build(&listed, &codes, dna, &bytes) && spill_into_buffer(&bytes, section));
    spill_free(&codes);
    parse_free(&listed);
    require_ok(text_grammar_open(&text, span_of(section), true, &error), error);
    return text;
}

static uint8_t naive_letter(const plain_parse *parsed, uint64_t position) {
    const uint64_t *top = parsed->top;
    for (; position >= plain_length(parsed, *top); top++)
        position -= plain_length(parsed, *top);
    uint64_t symbol = *top;
    while (symbol >= parsed->label_count) {
        const plain_rule *rule = &parsed->rules[symbol - parsed->label_count];
        uint64_t left = plain_length(parsed, rule->left);
        bool in_left = rule->copies || position < left;
        position = in_left ? position % left : position - left;
        symbol = in_left ? rule->left : rule->right;
    }
    return (uint8_t) "ACGT"[symbol];
}

static void check_parse(const plain_parse *parsed, uint64_t seed) {
    enum { LONGEST = 700 };
    buffer section = {0};
    text_grammar text = open_parse(parsed, &section);
    fingerprinter *prints = must_allocate(1, sizeof *prints);
    require(fingerprinter_init(prints, &text, base));
    for (unsigned i = 0; i < 30; i++) {
        uint64_t position = random_below(&seed, text.length);
        size_t length = 1 + random_below(&seed, min_u64(text.length - position, LONGEST));
        uint8_t expected[LONGEST] = {0}, actual[LONGEST];
        for (size_t j = 0; j < length; j++)
            expected[j] = naive_letter(parsed, position + j);
        text_extract(&text, position, length, actual);
        assert_memory_equal(actual, expected, length);
        assert_int_equal(text_letter(&text, position), expected[0]);
        assert_int_equal(fingerprint_range(prints, position, length), naive_fingerprint(expected, length));
        assert_int_equal(text_common_suffix(&text, position + length, expected, length), length);
        size_t common = random_below(&seed, length);
        expected[length - 1 - common] = 'N';
        assert_int_equal(text_common_suffix(&text, position + length, expected, length), common);
    }
    fingerprinter_free(prints);
    free(prints);
    buffer_free(&section);
}

/* Rules take after recent ones, so their lengths grow exponentially. */
static void random_grammars_with_powers_give_their_letters(void **state) {
    (void)state;
    for (uint64_t round = 0, seed = 1; round < 40; round++) {
        plain_rule rules[60];
        uint64_t top[12];
        plain_parse parsed = {4, rules, 0, top, COUNT_OF(top)};
        for (uint64_t count = 4; parsed.rule_count < 20 + round; count++) {
            uint64_t left = count - 1 - random_below(&seed, 4);
            bool power = random_below(&seed, 4) == 0 && plain_length(&parsed, left) < 1U << 30;
            plain_add_rule(&parsed, left, random_below(&seed, count),
                           power ? 2 + random_below(&seed, 10 * round) : 0);
        }
        for (size_t i = 0; i < COUNT_OF(top); i++)
            top[i] = random_below(&seed, 4 + parsed.rule_count);
        check_parse(&parsed, round);
    }
}

/* Each rule is the one before between two letters, and each is spelled out by a pointer to that one. */
static void pointers_may_nest_deeper_than_any_stack(void **state) {
    (void)state;
    enum { DEPTH = 300 };
    plain_rule rules[2 * DEPTH];
    uint64_t top[DEPTH], inner = 0;
    plain_parse parsed = {4, rules, 0, top, DEPTH};
    for (uint64_t i = 0; i < DEPTH; i++)
        top[i] = inner =
            plain_add_rule(&parsed, plain_add_rule(&parsed, mix_u64(i) % 4, inner, 0), mix_u64(~i) % 4, 0);
    check_parse(&parsed, 1);
}

static void check_fingerprints(const rlcst_index *index, const naive_text *text, uint64_t seed) {
    rlcst_error error;
    rlcst_fingerprints *prints;
    require_ok(rlcst_fingerprints_create(index, base, &prints, &error), error);
    uint8_t *letters = must_allocate(text->length, 1);
    for (unsigned i = 0; i < 40; i++) {
        uint64_t position = random_below(&seed, text->length), room = 0;
        for (; position + room < text->length && text->symbols[position + room] >= 0; room++)
            letters[room] = (uint8_t)text->symbols[position + room];
        uint64_t length = i % 4 ? random_below(&seed, room + 1) : room;
        assert_int_equal(rlcst_fingerprint_text(prints, position, length),
                         naive_fingerprint(letters, length));
        assert_int_equal(rlcst_fingerprint_pattern(prints, (char *)letters, length),
                         naive_fingerprint(letters, length));
        assert_int_equal(rlcst_fingerprint_text(prints, position, room + 1), RLCST_NONE);
    }
    assert_int_equal(rlcst_fingerprint_pattern(prints, "ANA", 3) == RLCST_NONE,
                     rlcst_alphabet_of(index) == RLCST_ALPHABET_DNA);
    free(letters);
    rlcst_fingerprints_free(prints);
    assert_int_equal(rlcst_fingerprints_create(index, 1, &prints, NULL), RLCST_ERROR_ARGUMENT);
}

/* The text comes from the parse of ISA, from its own parse, or plainly from the suffix array. */
static void fingerprints_equal_their_definition_however_the_text_was_built(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 3; number++) {
        sample collection = sample_make(number, 2000);
        naive_text text = naive_make(&collection, false);
        for (unsigned way = 0; way < 3; way++) {
            rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
            options.threads = 1;
            options.one_off_parts = way ? RLCST_PART_TEXT : 0;
            options.front_end = way == 1 ? RLCST_FRONT_END_PARSE : RLCST_FRONT_END_SORT;
            rlcst_index *index = sample_index(&collection, &options);
            check_fingerprints(index, &text, number);
            rlcst_close(index);
        }
        naive_free(&text);
        sample_free(&collection);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_grammars_with_powers_give_their_letters),
        cmocka_unit_test(pointers_may_nest_deeper_than_any_stack),
        cmocka_unit_test(fingerprints_equal_their_definition_however_the_text_was_built),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
