/* Elias-Fano sequences and bit vectors against plain arrays. */
#include "support/succinct/bit_vector.h"
#include "support/succinct/elias_fano.h"
#include "tests/support/testing.h"

/* Even stretches, crowds and huge gaps, so that both kinds of bit are sparse somewhere. */
static uint64_t *sorted_values(uint64_t seed, size_t count) {
    uint64_t *values = must_allocate(count, sizeof *values);
    uint64_t value = 0, step = 1 + random_below(&seed, 50);
    bool uneven = seed % 2;
    for (size_t i = 0; i < count; i++) {
        if (uneven && random_below(&seed, 700) == 0) {
            value += random_below(&seed, (uint64_t)1 << random_below(&seed, 44));
            step = (uint64_t)1 << random_below(&seed, 12);
        }
        values[i] = value += random_below(&seed, step);
    }
    return values;
}

static uint64_t count_below(const uint64_t *values, size_t count, uint64_t value) {
    size_t lo = 0;
    while (lo < count) {
        size_t middle = (lo + count) / 2;
        if (values[middle] < value)
            lo = middle + 1;
        else
            count = middle;
    }
    return lo;
}

static void check_searches(const elias_fano *sequence, const uint64_t *values, uint64_t value) {
    uint64_t below = count_below(values, sequence->count, value), rank;
    uint64_t through = count_below(values, sequence->count, value + 1);
    assert_int_equal(elias_fano_rank(sequence, value), below);
    assert_int_equal(elias_fano_find(sequence, value, &rank), through > below);
}

static void check_sequence(const elias_fano *sequence, const uint64_t *values) {
    uint64_t seed = 1;
    elias_fano_cursor cursor = elias_fano_from(sequence, 0);
    for (uint64_t i = 0; i < sequence->count; i++) {
        assert_int_equal(elias_fano_get(sequence, i), values[i]);
        if (i % 100 == 99)
            cursor = elias_fano_from(sequence, i);
        assert_int_equal(elias_fano_next(&cursor), values[i]);
        check_searches(sequence, values, values[i]);
        check_searches(sequence, values, values[i] + 1);
        check_searches(sequence, values, random_below(&seed, sequence->largest + 1));
    }
    check_searches(sequence, values, 0);
    check_searches(sequence, values, UINT64_MAX - 1);
}

static void elias_fano_answers_as_a_sorted_array_does(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 70; seed++) {
        size_t count = seed * seed;
        uint64_t *values = sorted_values(seed, count);
        buffer out = {0};
        elias_fano_put(&out, values, count, (count ? values[count - 1] : 0) + seed % 3 * 1000);
        span in = span_of(&out);
        elias_fano sequence = elias_fano_take(&in, true);
        require(!in.failed && in.at == in.size && sequence.count == count);
        check_sequence(&sequence, values);
        buffer_free(&out);
        free(values);
    }
}

static void a_damaged_sequence_is_refused_or_still_sorted(void **state) {
    (void)state;
    enum { COUNT = 150 };
    uint64_t *values = sorted_values(2, COUNT), refused = 0;
    buffer out = {0};
    elias_fano_put(&out, values, COUNT, values[COUNT - 1]);
    for (size_t bit = 0; bit < out.size * 8; bit++) {
        out.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        span in = span_of(&out);
        elias_fano sequence = elias_fano_take(&in, true);
        refused += in.failed;
        if (!in.failed) {
            require(sequence.count == COUNT);
            for (size_t i = 0; i < COUNT; i++)
                values[i] = elias_fano_get(&sequence, i);
            check_sequence(&sequence, values);
        }
        out.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    assert_true(refused > out.size * 4);
    buffer_free(&out);
    free(values);
}

static void bit_vector_ranks_count_the_ones(void **state) {
    (void)state;
    for (uint64_t length = 0; length <= 1024; length += 32) {
        bit_vector *bits = memory_zeroed(bit_vector_size(length), 1);
        require(bits);
        for (uint64_t i = 0; i < length; i++)
            if (mix_u64(i) % 3 == 0)
                bit_vector_set(bits, i);
        bit_vector_finish(bits, length);
        for (uint64_t i = 0, ones = 0; i <= length; ones += mix_u64(i++) % 3 == 0)
            assert_int_equal(bit_vector_rank(bits, i), ones);
        free(bits);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elias_fano_answers_as_a_sorted_array_does),
        cmocka_unit_test(a_damaged_sequence_is_refused_or_still_sorted),
        cmocka_unit_test(bit_vector_ranks_count_the_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
