/* The CDAWG and the measures against constructions from their definitions. */
#include "tests/support/indexing.h"
#include "tests/support/naive.h"

enum { SAMPLES = SAMPLE_HARD_COUNT + 16, SIZE = 260 };

/* The symbols that two suffixes share. */
static uint64_t shared_length(const naive_text *text, uint64_t a, uint64_t b) {
    uint64_t length = 0;
    while (text->symbols[a + length] == text->symbols[b + length] && text->symbols[a + length] >= 0)
        length++;
    return length;
}

/* A string, with the rows of its occurrences. */
typedef struct word {
    uint64_t length, lo, hi;
} word;

/* Whether all occurrences have the same letter at an offset from their start. */
static bool agree_at(const naive_text *text, word string, int64_t offset) {
    for (uint64_t row = string.lo; row < string.hi; row++) {
        int64_t at = (int64_t)text->sa[row] + offset;
        if (at < 0 || text->symbols[at] < 0 ||
            text->symbols[at] != text->symbols[(int64_t)text->sa[string.lo] + offset])
            return false;
    }
    return true;
}

/* The empty string and the maximal repeats, by length and then by letters. */
static word *naive_nodes(const naive_text *text, size_t *count) {
    word *nodes = must_allocate(text->length, sizeof *nodes);
    nodes[0] = (word){0, 0, text->length};
    *count = 1;
    for (uint64_t length = 1; length < text->length; length++) {
        for (word string = {length, 0, 0}; (string.lo = string.hi) < text->length;) {
            while (++string.hi < text->length && text->lcp[string.hi] >= length)
                continue;
            if (string.hi - string.lo > 1 && !agree_at(text, string, -1) &&
                !agree_at(text, string, (int64_t)length))
                nodes[(*count)++] = string;
        }
    }
    return nodes;
}

/* The extension of `string` by the symbol that follows it in `row`. */
static word extension_at(const naive_text *text, word string, uint64_t row) {
    word longer = {string.length + 1, row, row + 1};
    while (longer.hi < string.hi && text->lcp[longer.hi] > string.length)
        longer.hi++;
    return longer;
}

/* Grows an extension in both directions while its occurrences agree. */
static rlcst_arc naive_arc(const naive_text *text, const word *nodes, size_t count, word longer) {
    uint64_t start = text->sa[longer.lo], known = longer.length - 1;
    rlcst_arc arc = {count, start, start + known, 0, text->symbols[start + known]};
    if (longer.hi - longer.lo == 1) {
        arc.length = shared_length(text, arc.position, arc.position) + 1;
        return arc;
    }
    while (agree_at(text, longer, (int64_t)(known + arc.length)))
        arc.length++;
    for (arc.offset = 0; agree_at(text, longer, -1 - (int64_t)arc.offset);)
        arc.offset++;
    uint64_t row = text->isa[start - arc.offset];
    for (arc.target = 0;
         nodes[arc.target].length != arc.offset + known + arc.length || nodes[arc.target].lo != row;)
        require(++arc.target < count);
    return arc;
}

static void check_node(const rlcst_cdawg *graph, const naive_text *text, const word *nodes, size_t count,
                       size_t node) {
    word string = nodes[node];
    assert_int_equal(rlcst_cdawg_length(graph, node), string.length);
    assert_int_equal(rlcst_cdawg_occurrences(graph, node), string.hi - string.lo);
    assert_int_equal(rlcst_cdawg_position(graph, node), node ? text->sa[string.lo] : 0);
    char label[2 * SIZE];
    assert_int_equal(rlcst_cdawg_label(graph, node, NULL, 0), string.length);
    assert_int_equal(rlcst_cdawg_label(graph, node, label, sizeof label), string.length);
    for (uint64_t i = 0; i < string.length; i++)
        assert_int_equal((uint8_t)label[i], text->symbols[text->sa[string.lo] + i]);
    uint64_t nth = 0, offset = 1;
    assert_int_equal(rlcst_cdawg_locus(graph, label, string.length, &offset), node);
    assert_int_equal(offset, 0);
    rlcst_arc arc;
    for (word longer = {0, 0, string.lo}; longer.hi < string.hi; nth++) {
        longer = extension_at(text, string, longer.hi);
        rlcst_arc expected = naive_arc(text, nodes, count, longer);
        require(rlcst_cdawg_arc(graph, node, nth, &arc));
        assert_memory_equal(&arc, &expected, offsetof(rlcst_arc, letter) + sizeof arc.letter);
        label[string.length] = (char)arc.letter;
        if (arc.letter != RLCST_TERMINATOR) {
            assert_int_equal(rlcst_cdawg_locus(graph, label, longer.length, &offset), arc.target);
            assert_int_equal(offset, arc.offset);
        }
    }
    assert_int_equal(rlcst_cdawg_degree(graph, node), nth);
    assert_false(rlcst_cdawg_arc(graph, node, nth, &arc));
}

static rlcst_index *index_of_kind(const sample *collection, rlcst_kind kind, bool both_strands) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.kind = kind;
    options.both_strands = both_strands;
    return sample_index(collection, &options);
}

static void the_graph_is_that_of_the_maximal_repeats(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLES; number++) {
        sample collection = sample_make(number, SIZE);
        bool both_strands = number % 4 == 3 && collection.alphabet == RLCST_ALPHABET_DNA;
        naive_text text = naive_make(&collection, both_strands);
        rlcst_index *index = index_of_kind(&collection, RLCST_KIND_CDAWG, both_strands);
        const rlcst_cdawg *graph = rlcst_cdawg_of(index);
        size_t count;
        word *nodes = naive_nodes(&text, &count);
        assert_int_equal(rlcst_cdawg_node_count(graph), count + 1);
        uint64_t arcs = 0;
        for (size_t node = 0; node < count; arcs += rlcst_cdawg_degree(graph, node++))
            check_node(graph, &text, nodes, count, node);
        assert_int_equal(rlcst_cdawg_arc_count(graph), arcs);
        assert_int_equal(rlcst_cdawg_length(graph, count), text.length);
        assert_int_equal(rlcst_cdawg_occurrences(graph, count), 1);
        assert_int_equal(rlcst_cdawg_degree(graph, count), 0);
        free(nodes);
        rlcst_close(index);
        naive_free(&text);
        sample_free(&collection);
    }
}

static void a_node_out_of_range_and_a_missing_graph_give_nothing(void **state) {
    (void)state;
    sample collection = sample_make(2, 30);
    for (rlcst_kind kind = 0; rlcst_kind_name(kind); kind++) {
        rlcst_index *index = index_of_kind(&collection, kind, false);
        const rlcst_cdawg *graph = rlcst_cdawg_of(index);
        assert_int_equal(graph != NULL, kind == RLCST_KIND_CDAWG);
        uint64_t past = rlcst_cdawg_node_count(graph);
        char letter;
        rlcst_arc arc;
        assert_int_equal(rlcst_cdawg_length(graph, past), RLCST_NONE);
        assert_int_equal(rlcst_cdawg_occurrences(graph, past), RLCST_NONE);
        assert_int_equal(rlcst_cdawg_position(graph, past), RLCST_NONE);
        assert_int_equal(rlcst_cdawg_label(graph, past, &letter, 1), RLCST_NONE);
        assert_false(rlcst_cdawg_arc(graph, past, 0, &arc));
        assert_int_equal(rlcst_cdawg_locus(graph, "CC", 2, NULL), RLCST_NONE);
        rlcst_close(index);
    }
    sample_free(&collection);
}

static uint64_t naive_phrases(const naive_text *text) {
    uint64_t phrases = 0;
    for (uint64_t position = 0; position < text->length; phrases++) {
        uint64_t longest = 1;
        for (uint64_t source = 0; source < position; source++)
            longest = max_u64(longest, shared_length(text, source, position));
        position += longest;
    }
    return phrases;
}

static uint64_t naive_run_count(const sample *collection) {
    naive_text text = naive_make(collection, false);
    run_list runs = naive_runs(&text);
    free(runs.items);
    naive_free(&text);
    return runs.count;
}

static uint64_t naive_reversed_run_count(const naive_text *text) {
    sample reversed = {.alphabet = RLCST_ALPHABET_BYTES};
    char *letters = must_allocate(text->length, 1);
    for (uint64_t left = text->length; left-- > 0;) {
        size_t length = 0;
        while (left > 0 && text->symbols[left - 1] != RLCST_TERMINATOR)
            letters[length++] = (char)text->symbols[--left];
        sample_add(&reversed, 0, letters, length);
    }
    uint64_t runs = naive_run_count(&reversed);
    free(letters);
    sample_free(&reversed);
    return runs;
}

static void every_kind_gives_the_measures_of_their_definitions(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLES; number++) {
        sample collection = sample_make(number, number % 2 ? SIZE : 6 * SIZE);
        naive_text text = naive_make(&collection, false);
        size_t count;
        word *nodes = naive_nodes(&text, &count);
        uint64_t expected[RLCST_MEASURE_COUNT + 1] = {[RLCST_MEASURE_RUNS] = naive_run_count(&collection),
                                                      [RLCST_MEASURE_REVERSED_RUNS] =
                                                          naive_reversed_run_count(&text),
                                                      [RLCST_MEASURE_LZ_PHRASES] = naive_phrases(&text),
                                                      [RLCST_MEASURE_MAXIMAL_REPEATS] = count - 1,
                                                      [RLCST_MEASURE_COUNT] = RLCST_NONE};
        for (size_t node = 0; node < count; node++)
            for (uint64_t row = nodes[node].lo; row < nodes[node].hi; expected[RLCST_MEASURE_CDAWG_ARCS]++)
                row = extension_at(&text, nodes[node], row).hi;
        for (rlcst_kind kind = 0; rlcst_kind_name(kind); kind++) {
            rlcst_index *index = index_of_kind(&collection, kind, false);
            uint64_t values[COUNT_OF(expected)];
            rlcst_error error;
            require_ok(rlcst_measures(index, NULL, COUNT_OF(values), values, &error), error);
            if (kind == 0)
                expected[RLCST_MEASURE_GRAMMAR_SIZE] = values[RLCST_MEASURE_GRAMMAR_SIZE];
            assert_memory_equal(values, expected, sizeof values);
            rlcst_close(index);
        }
        /* No grammar of the letters is smaller than their parse (Rytter, 2003), which a terminator may split.
         */
        assert_true(expected[RLCST_MEASURE_GRAMMAR_SIZE] + 2 * text.segments >=
                    expected[RLCST_MEASURE_LZ_PHRASES]);
        free(nodes);
        naive_free(&text);
        sample_free(&collection);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_graph_is_that_of_the_maximal_repeats),
        cmocka_unit_test(a_node_out_of_range_and_a_missing_graph_give_nothing),
        cmocka_unit_test(every_kind_gives_the_measures_of_their_definitions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
