#include "cst/kinds/tree/row_samples.h"

#include "grammar/parse/rounds.h"
#include "grammar/parse/symbols.h"
#include "support/succinct/packed_writer.h"

/* The words of a rule's facts: its length and the sum of its differences, the same of its left part, and
 * itself. */
enum { FACT_LENGTH, FACT_SUM, FACT_LEFT_LENGTH, FACT_LEFT_SUM, FACT_LEFT, FACT_SECOND, FACT_WORDS };

enum { SCRATCH_BYTES = 120 };

/* A sample is `row` plus the first `count` differences of a symbol that has more. */
typedef struct sample {
    uint64_t symbol, count, row;
} sample;

typedef struct sampler {
    const parse *parsed;
    symbol_tables tables;
    unsigned shift, size, width;
    spill_list samples;

    /* These change in turn. */
    uint64_t position, row, next;
    spill_writer found;
    bit_writer out;
} sampler;

typedef struct totals {
    uint64_t length, sum;
} totals;

static totals totals_of(const sampler *all, uint64_t symbol, const uint8_t *item) {
    bool is_label = symbol < all->tables.label_count;
    return (totals){is_label ? 1 : word_get(item, FACT_LENGTH, all->size),
                    (uint64_t)word_get_signed(item, is_label ? 0 : FACT_SUM, all->size)};
}

static void join_totals(const void *context, parse_rule rule, const uint8_t *left_item,
                        const uint8_t *right_item, uint8_t *item) {
    const sampler *all = context;
    totals left = totals_of(all, rule.left, left_item), right = totals_of(all, rule.right, right_item);
    uint64_t times = rule.copies ? rule.copies - 1 : 1;
    uint64_t words[FACT_WORDS] = {left.length + times * right.length,
                                  left.sum + times * right.sum,
                                  left.length,
                                  left.sum,
                                  rule.left,
                                  rule_second_word(rule)};
    for (size_t i = 0; i < FACT_WORDS; i++)
        item = word_put(item, words[i], all->size);
}

static bool find_samples(void *context, batch *part) {
    sampler *all = context;
    const uint64_t *symbols = symbols_of_top(part, all->parsed, part->first, part->count);
    symbol_items items = symbols_look_up(part, all->tables, symbols, part->count);
    if (part->failed || !batch_begin_turn(part))
        return false;
    for (size_t i = 0; i < part->count; i++) {
        totals own = totals_of(all, symbols[i], symbols_next(&items, symbols[i]));
        for (; all->next < all->position + own.length; all->next += (uint64_t)1 << all->shift)
            *(sample *)spill_push(&all->found) = (sample){symbols[i], all->next - all->position, all->row};
        all->position += own.length;
        all->row += own.sum;
    }
    batch_end_turn(part);
    return true;
}

static void descend(const sampler *all, const uint8_t *facts, sample *at) {
    parse_rule rule =
        rule_of_words(word_get(facts, FACT_LEFT, all->size), word_get(facts, FACT_SECOND, all->size));
    uint64_t length = word_get(facts, FACT_LEFT_LENGTH, all->size);
    uint64_t passed = rule.copies ? at->count / length : at->count >= length;
    *at = (sample){passed ? rule.right : rule.left, at->count - passed * length,
                   at->row + passed * (uint64_t)word_get_signed(facts, FACT_LEFT_SUM, all->size)};
}

static bool write_samples(void *context, batch *part) {
    sampler *all = context;
    sample *samples = batch_take(part, &all->samples);
    uint64_t *rules = batch_array(part, part->count, sizeof *rules);
    uint8_t *facts = batch_array(part, part->count, all->tables.rules->item_size);
    for (size_t count = 1; count > 0;) {
        count = 0;
        for (size_t i = 0; facts && i < part->count; i++)
            if (samples[i].count > 0)
                rules[count++] = samples[i].symbol - all->tables.label_count;
        if (!facts || !spill_gather(all->tables.rules, rules, count, facts))
            return false;
        for (size_t i = 0, next = 0; next < count; i++)
            if (samples[i].count > 0)
                descend(all, facts + next++ * all->tables.rules->item_size, &samples[i]);
    }
    if (!batch_begin_turn(part))
        return false;
    for (size_t i = 0; i < part->count; i++)
        bit_writer_put(&all->out, samples[i].row, all->width);
    batch_end_turn(part);
    return true;
}

bool row_samples_from_parse(const parse *parsed, differences *steps, unsigned shift, spill_list *section) {
    job *work = section->work;
    scanner scans = scanner_make(work);
    spill_list facts = spill_make(work, FACT_WORDS * parsed->word_size);
    sampler all = {parsed,
                   {parsed->label_count, &steps->by_label, &facts},
                   shift,
                   parsed->word_size,
                   packed_width(parsed->length),
                   spill_make(work, sizeof(sample)),
                   .row = steps->first};
    all.found = spill_writer_open(&all.samples);
    all.out = bit_writer_open(section);
    bit_writer_put_u64(&all.out, shift);
    packed_begin(&all.out, row_sample_count(parsed->length + 1, shift), all.width);
    bool ok = symbols_fold(&scans, parsed, all.tables, join_totals, &all) &&
              scan_with_lookups(&scans, 0, parsed->top.count, symbols_are_in_memory(all.tables),
                                SCRATCH_BYTES, find_samples, &all);
    *(sample *)spill_push(&all.found) = (sample){0, 0, all.row};
    ok = spill_writer_close(&all.found) && ok &&
         scan_with_lookups(&scans, 0, all.samples.count, spill_is_in_memory(&facts), SCRATCH_BYTES,
                           write_samples, &all);
    packed_end(&all.out);
    spill_free(&all.samples);
    spill_free(&facts);
    scanner_free(&scans);
    return bit_writer_close(&all.out) && ok;
}

bool row_samples_build(const run_store *runs, unsigned shift, spill_list *section) {
    differences steps;
    parse parsed = {0};
    bool ok = differences_of_isa(runs, section->work, &steps) && parse_permutation(&steps.cycle, &parsed) &&
              row_samples_from_parse(&parsed, &steps, shift, section);
    parse_free(&parsed);
    differences_free(&steps);
    return ok;
}
