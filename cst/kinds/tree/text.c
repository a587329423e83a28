#include "cst/kinds/tree/text.h"

#include "cst/kinds/tree/differences.h"
#include "grammar/parse/rounds.h"
#include "support/base/memory.h"

typedef struct letter_codes {
    uint8_t letters[TEXT_MAX_LETTERS], codes[TEXT_MAX_LETTERS];
    text_alphabet alphabet;
} letter_codes;

static void find_letters(letter_codes *found, const run_list *runs) {
    bool occurs[TEXT_MAX_LETTERS + 1] = {false};
    for (uint64_t i = 0; i < runs->count; i++)
        occurs[runs->items[i].letter + 1] = true;
    *found = (letter_codes){.alphabet = {found->letters, 0}};
    for (unsigned letter = 0; letter < TEXT_MAX_LETTERS; letter++)
        if (occurs[letter + 1]) {
            found->codes[letter] = (uint8_t)found->alphabet.count;
            found->letters[found->alphabet.count++] = (uint8_t)letter;
        }
}

static uint8_t code_of(const letter_codes *found, const run *item) {
    return item->letter == RLCST_TERMINATOR ? 0 : found->codes[item->letter];
}

static rlcst_status build_from_runs(const run_list *runs, const parse *parsed, buffer *out,
                                    rlcst_error *error) {
    letter_codes found;
    find_letters(&found, runs);
    uint8_t *codes = memory_array(runs->count, 1);
    if (!codes)
        return fail_memory(error);
    for (uint64_t i = 0; i < runs->count; i++)
        codes[i] = code_of(&found, &runs->items[i]);
    rlcst_status status = text_grammar_build(parsed, codes, found.alphabet, out, error);
    free(codes);
    return status;
}

/* The text is the first letters along the cycle of LF^-1. Terminators get a label of their own. */
static rlcst_status build_from_letters(const index_source *source, buffer *out, rlcst_error *error) {
    letter_codes found;
    find_letters(&found, &source->runs);
    uint8_t codes[TEXT_MAX_LETTERS + 1] = {0};
    for (unsigned code = 0; code < found.alphabet.count; code++)
        codes[code] = (uint8_t)code;
    differences steps;
    if (!differences_of_isa(&source->runs, &steps)) {
        differences_free(&steps);
        return fail_memory(error);
    }
    steps.cycle.label_count = found.alphabet.count + 1;
    for (size_t i = 0; i < steps.cycle.count; i++) {
        const run *item = &source->runs.items[steps.cycle.intervals[i].label];
        steps.cycle.intervals[i].label =
            item->letter == RLCST_TERMINATOR ? found.alphabet.count : code_of(&found, item);
    }
    parse parsed = {0};
    rlcst_status status = parse_permutation(&steps.cycle, source->work, &parsed, error);
    differences_free(&steps);
    if (status == RLCST_OK)
        status = text_grammar_build(&parsed, codes, found.alphabet, out, error);
    parse_free(&parsed);
    return status;
}

rlcst_status text_section_build(const index_source *source, buffer *out, rlcst_error *error) {
    return build_from_letters(source, out, error);
}

/* Runs tell apart equal letters in unequal company. Among thousands of lineages that leaves so much of the
 * parse unpaired that the letters alone give a grammar of less than half the size, which is worth a parse of
 * its own, unless even packed letters take little room beside the runs. */
rlcst_status text_section_from_parse(const index_source *source, const parse *parsed, buffer *out,
                                     rlcst_error *error) {
    const run_list *runs = &source->runs;
    bool poor = parsed->top_count > runs->count && runs->length > 16 * runs->count;
    return poor ? build_from_letters(source, out, error) : build_from_runs(runs, parsed, out, error);
}
