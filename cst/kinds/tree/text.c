#include "cst/kinds/tree/text.h"

#include "grammar/parse/rounds.h"
#include "support/spill/stream.h"

/* The parse's labels are runs, or with `by_letter` the letters themselves. A terminator gets code 0. */
static bool build_text(const parse *parsed, const differences *steps, bool by_letter, spill_list *section) {
    uint8_t letters[TEXT_MAX_LETTERS];
    text_alphabet alphabet = {letters, 0};
    spill_list codes = spill_make(section->work, 1);
    spill_writer out = spill_writer_open(&codes);
    for (unsigned letter = 0; letter < DIFFERENCES_LETTERS; letter++) {
        uint8_t code = (uint8_t)alphabet.count;
        for (uint64_t labels = by_letter ? 1 : steps->letter_runs[letter]; labels > 0; labels--)
            *(uint8_t *)spill_push(&out) = code;
        if (letter > 0 && steps->letter_runs[letter] > 0)
            letters[alphabet.count++] = (uint8_t)(letter - 1);
    }
    bool ok = spill_writer_close(&out) && text_grammar_build(parsed, &codes, alphabet, section);
    spill_free(&codes);
    return ok;
}

bool text_section_build(const run_store *runs, spill_list *section) {
    differences steps;
    parse parsed = {0};
    bool ok = differences_of_letters(runs, section->work, &steps) &&
              parse_permutation(&steps.cycle, &parsed) && build_text(&parsed, &steps, true, section);
    parse_free(&parsed);
    differences_free(&steps);
    return ok;
}

/* Runs tell apart equal letters in unequal company. Among thousands of lineages that leaves so much of the
 * parse unpaired that the letters alone give a grammar of less than half the size, which is worth a parse of
 * its own, unless even packed letters take little room beside the runs. */
bool text_section_from_parse(const run_store *runs, const differences *steps, const parse *parsed,
                             spill_list *section) {
    bool poor = parsed->top.count > runs->items.count && runs->length > 16 * runs->items.count;
    return poor ? text_section_build(runs, section) : build_text(parsed, steps, false, section);
}
