/* The example in docs/architecture.md and the drawings in docs/format/ show what the code computes. Each
 * table row or line is written here from the code's own state, and must stand in the page. */
#include "cst/kinds/tree/differences.h"
#include "grammar/array/writer.h"
#include "grammar/parse/parser.h"
#include "rlbwt/rlbwt.h"
#include "support/succinct/elias_fano.h"
#include "tests/support/naive.h"
#include "tests/support/plain_parse.h"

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
static int name_of(uint64_t symbol) {
    return 'a' + (int)symbol;
}

static void expect_junctions(const parser *state) {
    for (uint64_t i = 0; i < state->junctions.count; i++) {
        uint8_t item[JUNCTION_WORDS * sizeof(uint64_t)] = {0};
        require(spill_read(&state->junctions, i, 1, item));
        junction at = junction_get(item, state->word_size);
        if (at.left != parser_no_symbol(state->word_size))
            expect_in_page("| [%zu, %zu) | %c%c | %zu | %zu |", (size_t)at.start,
                           (size_t)(at.start + at.length), name_of(at.left), name_of(at.right),
                           (size_t)at.from, (size_t)at.to);
    }
}

static void expect_rules_and_top(const parse *parsed) {
    plain_parse plain = plain_of_parse(parsed);
    for (size_t i = 0; i < plain.rule_count; i++) {
        plain_rule rule = plain.rules[i];
        if (rule.copies)
            expect_in_page("%c → %c^%d", name_of(plain.label_count + i), name_of(rule.left),
                           (int)rule.copies);
        else
            expect_in_page("%c → %c%c", name_of(plain.label_count + i), name_of(rule.left),
                           name_of(rule.right));
    }
    char top[2 * sizeof TEXT] = "";
    for (size_t i = 0; i < plain.top_count; i++)
        snprintf(top + 2 * i, sizeof top - 2 * i, "%c ", name_of(plain.top[i]));
    expect_in_page("top level `%.*s`", (int)(2 * plain.top_count - 1), top);
    free(plain.rules);
    free(plain.top);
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

    job work;
    job_init(&work, 1);
    differences steps;
    run_store stored = store_runs(&runs, &work);
    require(differences_of_isa(&stored, &work, &steps));
    spill_free(&stored.items);
    unsigned size = steps.cycle.word_size;
    for (uint64_t i = 0; i < steps.cycle.intervals.count; i++) {
        uint8_t item[INTERVAL_WORDS * sizeof(uint64_t)] = {0};
        require(spill_read(&steps.cycle.intervals, i, 1, item));
        interval at = interval_get(item, size);
        expect_in_page("| %c | [%zu, %zu) | [%zu, %zu) | %+d |", name_of(at.symbol), (size_t)at.start,
                       (size_t)(at.start + at.length), (size_t)at.image, (size_t)(at.image + at.length),
                       (int32_t)read_word(&steps.by_label, at.symbol, size));
    }
    parse parsed;
    parser state;
    require(parser_open(&state, &steps.cycle, &parsed));
    for (; state.junctions.count > 0; state.round++) {
        if (state.round < 2)
            expect_junctions(&state);
        require(parser_choose(&state) && parser_make_rules(&state) && parser_rewrite(&state));
    }
    require(parser_read_top(&state, steps.cycle.origin));
    expect_rules_and_top(&parsed);

    parser_free(&state);
    parse_free(&parsed);
    differences_free(&steps);
    free(runs.items);
    naive_free(&text);
}

static void the_drawn_node_has_the_bytes_of_the_writer(void **unused) {
    (void)unused;
    read_page("format/arrays.md");
    array_writer writer = {.minima = false};
    slot inner[] = {literal_slot(1, 12), literal_slot(2, 10), literal_slot(3, 13)};
    slot outer[] = {literal_slot(0, 7), array_writer_list(&writer, inner, 3), literal_slot(4, 9)};
    expect_bytes(writer.nodes.bytes, writer.nodes.size);
    size_t start = writer.nodes.size;
    array_writer_root(&writer, outer, 3);
    expect_bytes(writer.nodes.bytes + start, writer.nodes.size - start);
    array_writer_free(&writer);
}

static void the_drawn_block_has_the_fields_of_the_table(void **unused) {
    (void)unused;
    read_page("format/bwt.md");
    naive_text text;
    run_list runs = runs_of_example(&text);
    buffer out = {0};
    rlbwt bwt = bwt_of_runs(&runs, &out);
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
