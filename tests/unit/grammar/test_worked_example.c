/* The example in docs/architecture.md and the drawings in docs/format/ show what the code computes. Each
 * table row or line is written here from the code's own state, and must stand in the page. */
#include "cst/kinds/tree/differences.h"
#include "grammar/array/writer.h"
#include "grammar/parse/parser.h"
#include "rlbwt/rlbwt.h"
#include "support/succinct/elias_fano.h"
#include "tests/support/naive.h"

#include <stdio.h>

static const char TEXT[] = "CATCATCATCAG";
static char page[1 << 16];

static void read_page(const char *name) {
    const char *source = getenv("RLCST_SOURCE");
    char path[4096];
    snprintf(path, sizeof path, "%s/docs/%s", source ? source : ".", name);
    FILE *file = fopen(path, "r");
    require(file);
    page[fread(page, 1, sizeof page - 1, file)] = '\0';
    fclose(file);
}

__attribute__((format(printf, 1, 2))) static void expect_in_page(const char *format, ...) {
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (!strstr(page, line))
        fail_msg("the page lacks: %s", line);
}

static void expect_numbers(const char *title, const uint64_t *values, size_t count) {
    char cells[256] = "";
    for (size_t i = 0, at = 0; i < count; i++)
        at += (size_t)snprintf(cells + at, sizeof cells - at, " %zu |", (size_t)values[i]);
    expect_in_page("| %s |%s", title, cells);
}

static void expect_bytes(const uint8_t *bytes, size_t count) {
    char hex[256] = "";
    for (size_t i = 0; i < count; i++)
        snprintf(hex + 3 * i, sizeof hex - 3 * i, "%02x ", bytes[i]);
    expect_in_page("`%.*s`", (int)(3 * count - 1), hex);
}

/* Symbols are written a, b, c and so on. */
static int name_of(uint32_t symbol) {
    return 'a' + (int)symbol;
}

static void expect_intervals(const parser *state) {
    for (const interval *at = state->intervals; at < state->intervals + state->count; at++)
        expect_in_page("| %c | [%zu, %zu) | [%zu, %zu) |", name_of(at->symbol), (size_t)at->start,
                       (size_t)(at->start + at->length), (size_t)at->image, (size_t)(at->image + at->length));
}

static run_list runs_of_example(naive_text *text) {
    sample one = {.alphabet = RLCST_ALPHABET_DNA};
    sample_add(&one, 0, TEXT, strlen(TEXT));
    *text = naive_make(&one, false);
    sample_free(&one);
    return naive_runs(text);
}

static void the_round_of_parsing_has_the_numbers_of_the_code(void **unused) {
    (void)unused;
    read_page("architecture.md");
    naive_text text;
    run_list runs = runs_of_example(&text);
    expect_in_page("`%s`", TEXT);
    expect_numbers("SA", text.sa, text.length);
    expect_numbers("ISA", text.isa, text.length);

    differences steps;
    require(differences_of_isa(&runs, &steps));
    for (size_t i = 0, start = 0; i < steps.cycle.count; start += steps.cycle.intervals[i++].length) {
        permutation_interval at = steps.cycle.intervals[i];
        expect_in_page("| %c | [%zu, %zu) | [%zu, %zu) | %+d |", name_of(at.label), start,
                       start + (size_t)at.length, (size_t)at.image, (size_t)(at.image + at.length),
                       (int)steps.by_label[at.label]);
    }
    parse parsed = {.label_count = (uint32_t)steps.cycle.count};
    parser state = {.parsed = &parsed, .most_symbols = UINT32_MAX};
    uint64_t points;
    parser_open_cycle(&state, &steps.cycle, &points);
    expect_intervals(&state);
    parser_count(&state);
    for (const pair_count *pair = state.pairs; pair < state.pairs + state.pair_total; pair++)
        expect_in_page("| %c%c | %d |", name_of(pair->left), name_of(pair->right), (int)pair->frequency);
    parser_choose(&state);
    assert_int_equal(parsed.rule_count, 1);
    expect_in_page("%c → %c%c", name_of(parsed.label_count), name_of(parsed.rules[0].left),
                   name_of(parsed.rules[0].right));
    parser_rewrite(&state);

    expect_intervals(&state);

    while (state.count > 0) {
        parser_count(&state);
        parser_choose(&state);
        parser_rewrite(&state);
    }
    assert_int_equal(parsed.rule_count, 3);
    assert_true(parsed.rules[2].right == PARSE_POWER);
    expect_in_page("g → %c%c", name_of(parsed.rules[1].left), name_of(parsed.rules[1].right));
    expect_in_page("h → %c^%d", name_of(parsed.rules[2].left),
                   (int)(parsed.rules[2].length / parsed.rules[1].length));

    parser_end_rounds(&state);
    free(state.top);
    free(state.spare);
    parse_free(&parsed);
    differences_free(&steps);
    free(runs.items);
    naive_free(&text);
}

static void the_drawn_node_has_the_bytes_of_the_writer(void **unused) {
    (void)unused;
    read_page("format/arrays.md");
    buffer out = {0};
    array_writer writer = array_writer_begin(&out, 5, (array_plan){.most = BUILD_LIMITS_INIT});
    size_t start = out.size;
    slot inner[] = {{1, 1, 12, LITERAL, 0}, {2, 1, 10, LITERAL, 0}, {3, 1, 13, LITERAL, 0}};
    slot outer[] = {{0, 1, 7, LITERAL, 0}, array_writer_list(&writer, inner, 3), {4, 1, 9, LITERAL, 0}};
    expect_bytes(out.bytes + start, out.size - start);
    start = out.size;
    array_writer_root(&writer, outer, 3);
    expect_bytes(out.bytes + start, out.size - start);
    free(writer.roots);
    buffer_free(&out);
}

static void the_drawn_block_has_the_fields_of_the_table(void **unused) {
    (void)unused;
    read_page("format/bwt.md");
    naive_text text;
    run_list runs = runs_of_example(&text);
    buffer out = {0};
    rlbwt bwt;
    require(rlbwt_build(&runs, &out, NULL) == RLCST_OK && rlbwt_open(&bwt, span_of(&out), true));
    uint64_t images[4], codes[8], starts[8];
    for (unsigned i = 0; i < COUNT_OF(codes); i++) {
        images[i % 4] = block_image(&bwt, 0, i % 4);
        codes[i] = block_codes(&bwt, 0)[i];
        starts[i] = subrun_start(&bwt, block_codes(&bwt, 0), i);
    }
    expect_numbers("links' rows", images, COUNT_OF(images));
    expect_numbers("codes", codes, COUNT_OF(codes));
    expect_numbers("offsets", starts, COUNT_OF(starts));
    buffer_free(&out);
    free(runs.items);
    naive_free(&text);
}

static void the_drawn_sequences_have_the_bytes_of_their_writers(void **unused) {
    (void)unused;
    read_page("format/sequences.md");
    const uint64_t values[] = {3, 4, 13, 29};
    buffer out = {0};
    packed_put(&out, values, COUNT_OF(values));
    span in = span_of(&out);
    expect_bytes(packed_take(&in).bytes, 3);
    out.size = 0;
    elias_fano_put(&out, values, COUNT_OF(values), 31);
    in = span_of(&out);
    elias_fano sorted = elias_fano_take(&in, true);
    expect_bytes(sorted.lows, divide_up(sorted.count * sorted.low_width, 8));
    expect_bytes(sorted.highs, 2);
    buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_round_of_parsing_has_the_numbers_of_the_code),
        cmocka_unit_test(the_drawn_node_has_the_bytes_of_the_writer),
        cmocka_unit_test(the_drawn_block_has_the_fields_of_the_table),
        cmocka_unit_test(the_drawn_sequences_have_the_bytes_of_their_writers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
