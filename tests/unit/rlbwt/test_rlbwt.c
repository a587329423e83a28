/* The run-length BWT against plain arrays, and against a scan of the runs where rows pass 2^32. */
#include "rlbwt/rlbwt.h"
#include "tests/support/naive.h"

static uint64_t rlbwt_lf(const rlbwt *bwt, uint64_t row) {
    bwt_cursor at = rlbwt_cursor_at(bwt, row);
    rlbwt_step_back(bwt, &at);
    return at.row;
}

static int letter_before(const naive_text *text, uint64_t row) {
    return text->symbols[(text->sa[row] + text->length - 1) % text->length];
}

static uint64_t rank_of(const rlbwt *bwt, uint8_t letter, uint64_t row) {
    rlcst_node rows = row ? rlbwt_extend(bwt, (rlcst_node){0, row}, letter) : (rlcst_node){0, 0};
    return rows.hi - rows.lo;
}

static void check_rows(const rlbwt *bwt, const naive_text *text) {
    uint64_t ranks[BWT_MAX_LETTERS] = {0};
    for (uint64_t row = 0; row < text->length; row++) {
        uint64_t image = text->isa[(text->sa[row] + text->length - 1) % text->length];
        int letter = letter_before(text, row);
        require(rlbwt_lf(bwt, row) == image && rlbwt_lf_inverse(bwt, image) == row);
        require(rlbwt_letter(bwt, row) == letter && column_letter(&bwt->column, image) == letter);
        require(rank_of(bwt, UINT8_MAX, row) == ranks[UINT8_MAX] && rank_of(bwt, 'A', row) == ranks['A']);
        if (letter >= 0)
            require(rank_of(bwt, (uint8_t)letter, row) == ranks[letter]++);
    }
    for (unsigned letter = 0; letter < BWT_MAX_LETTERS; letter++)
        require(rank_of(bwt, (uint8_t)letter, text->length) == ranks[letter]);
}

static void check_run_starts(const rlbwt *bwt, const run_list *runs) {
    for (uint64_t i = 0, row = 0; i < runs->count; row += runs->items[i++].length) {
        uint64_t starts[2];
        assert_int_equal(rlbwt_run_starts(bwt, row, starts, 2), min_u64(2, runs->count - i));
        require(starts[0] == row && (i + 1 == runs->count || starts[1] == row + runs->items[i].length));
    }
}

static void check_range(const rlbwt *bwt, const naive_text *text, rlcst_node rows, uint8_t letter) {
    rlcst_node expected = {0, 0}, batched = rows;
    bool one_run = true;
    for (uint64_t row = rows.lo; row < rows.hi; row++) {
        int own = letter_before(text, row);
        one_run &= row == rows.lo || (own >= 0 && own == letter_before(text, rows.lo));
        if (own == letter) {
            uint64_t image = text->isa[text->sa[row] - 1];
            expected = (rlcst_node){expected.hi ? expected.lo : image, image + 1};
        }
    }
    rlcst_node extended = rlbwt_extend(bwt, rows, letter), searched = rlbwt_search(bwt, rows, &letter, 1);
    rlbwt_extend_batch(bwt, &batched, &(int){letter}, 1);
    assert_memory_equal(&extended, &expected, sizeof expected);
    assert_memory_equal(&searched, &expected, sizeof expected);
    assert_memory_equal(&batched, &expected, sizeof expected);
    assert_int_equal(rlbwt_is_one_run(bwt, rows), one_run);
}

/* Searches for pieces of the text with a changed letter now and then, against single steps. */
static void check_search_batch(const rlbwt *bwt, const naive_text *text, uint64_t *seed) {
    enum { COUNT = 150, MOST = 24 };
    uint8_t letters[COUNT][MOST];
    bwt_query queries[COUNT], expected[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        uint64_t start = random_below(seed, text->length);
        for (size_t j = 0; j < MOST; j++)
            letters[i][j] =
                (uint8_t)text->symbols[(start + j + (random_below(seed, 20) == 0)) % text->length];
        bwt_query own = queries[i] =
            (bwt_query){{0, text->length + (i % 50 == 7)}, letters[i], i % MOST, i % 4};
        for (; own.length > 0 && own.rows.hi <= text->length; own.length--) {
            rlcst_node next = rlbwt_extend(bwt, own.rows, own.letters[own.length - 1]);
            if (!next.hi || next.hi - next.lo < own.min_count)
                break;
            own.rows = next;
        }
        expected[i] = own;
    }
    rlbwt_search_batch(bwt, queries, COUNT);
    assert_memory_equal(queries, expected, sizeof expected);
}

static void every_query_equals_the_plain_arrays(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 6; number++) {
        sample collection = sample_make(number, 3000);
        naive_text text = naive_make(&collection, false);
        run_list runs = naive_runs(&text);
        buffer section = {0};
        rlbwt bwt = bwt_of_runs(&runs, &section);
        uint64_t seed = number;
        for (int level = (int)bwt.vectors; level >= VECTORS_NONE; level--) {
            bwt.vectors = (vector_level)level;
            check_rows(&bwt, &text);
            check_run_starts(&bwt, &runs);
            check_search_batch(&bwt, &text, &seed);
            for (unsigned i = 0; i < 600; i++) {
                uint64_t lo = random_below(&seed, text.length);
                uint64_t size = 1 + random_below(&seed, min_u64(text.length - lo, 2U << i % 9));
                int letter = text.symbols[random_below(&seed, text.length)];
                check_range(&bwt, &text, (rlcst_node){lo, lo + size}, (uint8_t)letter);
            }
        }
        buffer_free(&section);
        free(runs.items);
        naive_free(&text);
        sample_free(&collection);
    }
}

/* One terminator and then runs of no real text. If `skewed`, all are short but a few at the end. */
static run_list synthetic_runs(uint64_t count, uint64_t longest, bool skewed) {
    run_list runs = {must_allocate(count, sizeof(run)), count, 1, 1};
    runs.items[0] = (run){.length = 1, .letter = RLCST_TERMINATOR};
    uint64_t seed = longest, code = 0;
    for (uint64_t i = 1; i < count; i++) {
        code = (code + 1 + random_below(&seed, 3)) % 4;
        uint64_t length = 1 + random_below(&seed, skewed && i + 8 < count ? 2 : longest);
        runs.items[i] = (run){.length = length & 0xffffffffffffU, .letter = "ACGT"[code]};
        runs.length += length;
    }
    return runs;
}

static void check_against_runs(const rlbwt *bwt, const run_list *runs, uint64_t every) {
    uint64_t images[BWT_MAX_LETTERS + 1] = {1}, seed = 1;
    for (uint64_t i = 1; i < runs->count; i++)
        images[runs->items[i].letter + 1] += runs->items[i].length;
    for (unsigned letter = 1; letter < BWT_MAX_LETTERS; letter++)
        images[letter] += images[letter - 1];
    for (uint64_t i = 1, row = 1; i < runs->count; row += runs->items[i++].length) {
        uint64_t length = runs->items[i].length, offset = random_below(&seed, length);
        uint64_t *image = &images[runs->items[i].letter];
        if (i % every == 0) {
            require(rlbwt_lf(bwt, row + offset) == *image + offset);
            require(rlbwt_lf_inverse(bwt, *image + offset) == row + offset);
            require(rlbwt_is_one_run(bwt, (rlcst_node){row, row + length}));
            require(!rlbwt_is_one_run(bwt, (rlcst_node){row - 1, row + length}));
        }
        *image += length;
    }
    if (every == 1)
        check_run_starts(bwt, runs);
}

static void long_runs_take_wider_subruns_and_little_room(void **state) {
    (void)state;
    const uint64_t longest[] = {3000, 1U << 22, (uint64_t)1 << 34};
    for (unsigned i = 0; i < COUNT_OF(longest); i++) {
        run_list runs = synthetic_runs(4000, longest[i], false);
        buffer section = {0};
        rlbwt bwt = bwt_of_runs(&runs, &section);
        assert_int_equal(bwt.offset_size, 2 + 2 * i);
        assert_in_range(section.size, 1, 10 * runs.count);
        for (int level = (int)bwt.vectors; level >= VECTORS_NONE; level--) {
            bwt.vectors = (vector_level)level;
            check_against_runs(&bwt, &runs, 1);
        }
        buffer_free(&section);
        free(runs.items);
    }
}

/* A row and a block's number together take more than 64 bits, so links are rounded down. */
static void links_that_do_not_fit_a_word_still_lead_to_the_right_rows(void **state) {
    (void)state;
    run_list runs = synthetic_runs(4300000, 1000, false);
    runs.items[7].length = (runs.items[7].length + (MAX_SYMBOLS - runs.length)) & RUN_LENGTH_MASK;
    runs.length = MAX_SYMBOLS;
    buffer section = {0};
    rlbwt bwt = bwt_of_runs(&runs, &section);
    assert_true(bwt.link_shift > 0);
    check_against_runs(&bwt, &runs, 101);
    buffer_free(&section);
    free(runs.items);
}

static void no_step_skips_more_than_a_fixed_number_of_blocks(void **state) {
    (void)state;
    run_list runs = synthetic_runs(40000, 30000, true);
    buffer section = {0};
    rlbwt bwt = bwt_of_runs(&runs, &section);
    check_against_runs(&bwt, &runs, 1);
    for (uint64_t row = 1; row < bwt.column.length; row++) {
        bwt_cursor at = rlbwt_cursor_at(&bwt, row);
        uint64_t block = at.block;
        unsigned code = (unsigned)bwt.column.codes[rlbwt_step_back(&bwt, &at)];
        require(at.block - link_target(&bwt, block_link(&bwt, block, code)) <= BLOCK_MAX_OVERLAP);
    }
    /* More than a table without cuts would have, but not by much. */
    assert_in_range(bwt.block_count, runs.count / bwt.subruns + 8, runs.count / bwt.subruns * 5 / 4);
    buffer_free(&section);
    free(runs.items);
}

static void a_damaged_table_is_refused_or_still_a_permutation(void **state) {
    (void)state;
    sample collection = sample_make(SAMPLE_HARD_COUNT, 400);
    naive_text text = naive_make(&collection, false);
    run_list runs = naive_runs(&text);
    buffer section = {0};
    rlbwt bwt = bwt_of_runs(&runs, &section);
    size_t refused = 0;
    for (size_t bit = 0; bit < 8 * section.size; bit += 3) {
        section.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        bool accepted = rlbwt_open(&bwt, span_of(&section), true);
        refused += !accepted;
        for (uint64_t row = 0; accepted && row < bwt.column.length; row++)
            require(rlbwt_lf_inverse(&bwt, rlbwt_lf(&bwt, row)) == row);
        section.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    assert_true(refused > section.size);
    buffer_free(&section);
    free(runs.items);
    naive_free(&text);
    sample_free(&collection);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_query_equals_the_plain_arrays),
        cmocka_unit_test(long_runs_take_wider_subruns_and_little_room),
        cmocka_unit_test(links_that_do_not_fit_a_word_still_lead_to_the_right_rows),
        cmocka_unit_test(no_step_skips_more_than_a_fixed_number_of_blocks),
        cmocka_unit_test(a_damaged_table_is_refused_or_still_a_permutation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
