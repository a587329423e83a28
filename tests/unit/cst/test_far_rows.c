/* A tree whose rows and positions pass 2^32. Its text is many copies of one record, so the runs and every
 * answer follow from the arrays of a single copy, and the text itself is never made. */
#include "cst/kinds/kinds.h"
#include "cst/records/section.h"
#include "tests/support/naive.h"

#include <stdio.h>

enum { FIBONACCI = 2, LETTERS = 150000, COPIES = 40000, PROBES = 3000 };

typedef struct copies {
    sample record;
    naive_text one;
    rlcst_index *index;
} copies;

/* Row i of one copy becomes COPIES rows, in the order of the copies' terminators. */
static uint64_t sa_of(const naive_text *one, uint64_t row) {
    return one->sa[row / COPIES] + row % COPIES * one->length;
}

static uint64_t lcp_of(const naive_text *one, uint64_t row) {
    return row % COPIES ? LETTERS - one->sa[row / COPIES] : one->lcp[row / COPIES];
}

static run_list runs_of_copies(const naive_text *one) {
    run_list single = naive_runs(one);
    run_list runs = {must_allocate(single.count + COPIES, sizeof(run)), 0, COPIES * one->length, COPIES};
    for (uint64_t i = 0, row = 0; i < single.count; i++) {
        run item = single.items[i];
        uint64_t end = row + (uint64_t)item.length * COPIES;
        for (uint64_t step = item.letter == RLCST_TERMINATOR ? 1 : end - row; row < end; row += step)
            runs.items[runs.count++] = (run){step & RUN_LENGTH_MASK, item.letter, sa_of(one, row),
                                             sa_of(one, row + step - 1), lcp_of(one, row)};
    }
    free(single.items);
    return runs;
}

static buffer records_of_copies(void) {
    records_section content = {0};
    for (int copy = 0; copy < COPIES; copy++) {
        char name[16];
        size_t size = (size_t)snprintf(name, sizeof name, "r%d", copy) + 1;
        buffer_append(&content.names, name, size);
        buffer_append(&content.names, name, size);
        buffer_put_varint(&content.shapes, 0);
        buffer_put_varint(&content.shapes, LETTERS);
    }
    buffer packed_records = {0};
    rlcst_error error;
    require_ok(records_section_pack(&content, true, &packed_records, &error), error);
    records_section_free(&content);
    return packed_records;
}

static int build_copies(void **state) {
    static copies all;
    all.record = sample_make(FIBONACCI, LETTERS);
    all.one = naive_make(&all.record, false);
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.alphabet = RLCST_ALPHABET_DNA;
    job work;
    job_init(&work, 2);
    run_list runs = runs_of_copies(&all.one);
    index_source source = {&options, &work, INDEX_WHOLE, .runs = {runs.count, runs.length, runs.segments},
                           .stored = store_runs(&runs, &work)};
    buffer records = records_of_copies();
    rlcst_error error;
    require_ok(index_begin(&kind_tree, &source, &records, NULL, &all.index, &error), error);
    require_ok(kind_tree.build(all.index, &source, &error), error);
    require_ok(kind_tree.attach(all.index, true, &error), error);
    spill_free(&source.stored.items);
    free(runs.items);
    buffer_free(&records);
    require(rlcst_length(all.index) > (uint64_t)5 << 30);
    *state = &all;
    return 0;
}

static int free_copies(void **state) {
    copies *all = *state;
    rlcst_close(all->index);
    naive_free(&all->one);
    sample_free(&all->record);
    return 0;
}

/* The first probes straddle 2^32, and the rest fall anywhere. */
static uint64_t probe(const copies *all, uint64_t number) {
    return number < 10 ? UINT32_MAX - 4 + number : mix_u64(number) % rlcst_length(all->index);
}

static void sa_isa_and_lcp_are_right_on_both_sides_of_32_bits(void **state) {
    const copies *all = *state;
    const rlcst_tree *tree = rlcst_tree_of(all->index);
    for (uint64_t number = 0; number < PROBES; number++) {
        uint64_t row = probe(all, number);
        require(rlcst_sa(tree, row) == sa_of(&all->one, row));
        require(rlcst_isa(tree, sa_of(&all->one, row)) == row);
        require(rlcst_lcp(tree, row) == lcp_of(&all->one, row));
    }
}

static void the_parent_of_a_leaf_holds_that_suffix_of_every_copy(void **state) {
    const copies *all = *state;
    const naive_text *one = &all->one;
    const rlcst_tree *tree = rlcst_tree_of(all->index);
    for (uint64_t number = 0; number < PROBES / 10; number++) {
        uint64_t row = probe(all, number), first = row / COPIES, end = first + 1;
        uint64_t depth = LETTERS - one->sa[first];
        while (end < one->length && one->lcp[end] >= depth)
            end++;
        rlcst_node parent = rlcst_parent(tree, rlcst_leaf(tree, row));
        require(parent.lo == first * COPIES && parent.hi == end * COPIES);
        require(rlcst_string_depth(tree, parent) == depth);
    }
}

static void far_letters_are_extracted_and_counted(void **state) {
    const copies *all = *state;
    const char *letters = all->record.records[0].letters;
    char extracted[100];
    for (uint64_t number = 0; number < PROBES / 10; number++) {
        uint64_t position = probe(all, number), offset = position % all->one.length;
        size_t length = rlcst_extract_text(all->index, position, sizeof extracted, extracted);
        require(length == min_u64(sizeof extracted, LETTERS - offset));
        assert_memory_equal(extracted, letters + offset, length);
    }
    uint64_t count = 0;
    for (size_t at = 0; at < LETTERS; at++)
        count += letters[at] == 'A';
    require(rlcst_count(all->index, "A", 1) == count * COPIES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sa_isa_and_lcp_are_right_on_both_sides_of_32_bits),
        cmocka_unit_test(the_parent_of_a_leaf_holds_that_suffix_of_every_copy),
        cmocka_unit_test(far_letters_are_extracted_and_counted),
    };
    return cmocka_run_group_tests(tests, build_copies, free_copies);
}
