/* The block-wise suffix sort against direct comparison, on symbols of every width. */
#include "rlbwt/construct/sort/suffix_sort.h"
#include "tests/support/naive.h"

static void every_distance_is_covered_in_every_period(void **state) {
    (void)state;
    for (unsigned period = COVER_LEAST_PERIOD; period <= COVER_MOST_PERIOD; period *= 2) {
        cover samples;
        cover_init(&samples, period);
        require(cover_sample_count(period, period) == samples.mark_count);
        for (uint64_t a = 5 * period + 7, b = 0; b < period; b++) {
            uint64_t distance = cover_distance(&samples, a, b);
            uint64_t to_a = (a + distance) % period, to_b = (b + distance) % period;
            require(samples.bits[to_a / 64] >> to_a % 64 & samples.bits[to_b / 64] >> to_b % 64 & 1);
        }
    }
}

typedef struct check {
    const uint64_t *symbols, *wanted;
    uint64_t rows, last;
} check;

static bool comes_before(const uint64_t *symbols, uint64_t a, uint64_t b) {
    for (; symbols[a] == symbols[b]; a++, b++)
        if (symbols[a] == 0)
            return a < b;
    return symbols[a] < symbols[b];
}

static bool list_rows(void *context, const sorted_bucket *bucket, buffer *results) {
    (void)context;
    buffer_put_u64(results, bucket->first_row);
    for (size_t i = 0; i < bucket->count; i++)
        buffer_put_u64(results, bucket->suffixes[i].position);
    return true;
}

static bool check_rows(void *context, span results) {
    check *so_far = context;
    require(span_u64(&results) == so_far->rows);
    for (; results.at < results.size; so_far->rows++) {
        uint64_t position = span_u64(&results);
        require(so_far->wanted[position / 64] >> position % 64 & 1);
        require(so_far->rows == 0 || comes_before(so_far->symbols, so_far->last, position));
        so_far->last = position;
    }
    return true;
}

/* A tandem repeat with a few changes, some of them terminators. */
static void fill_symbols(uint64_t *symbols, uint64_t length, uint64_t largest, uint64_t *seed) {
    uint64_t unit = 1 + random_below(seed, 1 + random_below(seed, 200)),
             changes = 2 + random_below(seed, 2 * length);
    for (uint64_t i = 0; i < length; i++) {
        bool fresh = i < unit || random_below(seed, changes) == 0;
        symbols[i] = !fresh ? symbols[i - unit] : largest - random_below(seed, min_u64(largest, 3));
        if (i + 1 == length || (i >= unit && fresh && random_below(seed, 4) == 0))
            symbols[i] = 0;
    }
}

static void wanted_suffixes_come_in_order(void **state) {
    (void)state;
    enum { LONGEST = 2500 };
    for (uint64_t seed = 1, round = 0; round < 4 * PACKED_MAX_WIDTH; round++) {
        uint64_t symbols[LONGEST], wanted[LONGEST / 64 + 1], length = 1 + random_below(&seed, LONGEST),
                                                             rows = 0;
        uint64_t largest = low_mask(1 + (unsigned)round % PACKED_MAX_WIDTH);
        fill_symbols(symbols, length, largest, &seed);
        for (size_t i = 0; i < COUNT_OF(wanted); i++)
            wanted[i] = round % 5 ? UINT64_MAX : random_next(&seed);
        job work;
        job_init(&work, 1 + (unsigned)round % 3);
        packed_text text;
        require(packed_text_create(&text, &work, length, largest));
        for (uint64_t i = 0; i < length; i++) {
            packed_text_set(&text, i, symbols[i]);
            rows += wanted[i / 64] >> i % 64 & 1;
        }
        sort_tuning tuning = {(unsigned)COVER_LEAST_PERIOD << random_below(&seed, 4),
                              1 + random_below(&seed, 600), random_below(&seed, 900)};
        check so_far = {symbols, wanted, 0, 0};
        require(
            suffix_sort(&text, tuning, &work,
                        (suffix_sink){list_rows, check_rows, &so_far, "sorting", wanted, sizeof(uint64_t)}));
        require(so_far.rows == rows);
        packed_text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_distance_is_covered_in_every_period),
                                       cmocka_unit_test(wanted_suffixes_come_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
