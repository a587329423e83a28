#include "grammar/parse/symbols.h"

bool symbols_load(symbol_tables tables) {
    return (!tables.labels || spill_set_rank(tables.labels, SPILL_LOOKED_UP)) &&
           (!tables.rules || spill_set_rank(tables.rules, SPILL_LOOKED_UP));
}

bool symbols_are_in_memory(symbol_tables tables) {
    return (!tables.labels || spill_is_in_memory(tables.labels)) &&
           (!tables.rules || spill_is_in_memory(tables.rules));
}

symbol_items symbols_look_up(batch *part, symbol_tables tables, const uint64_t *symbols, size_t count) {
    uint64_t *labels = batch_array(part, 2 * count, sizeof *labels);
    symbol_items items = {.label_count = tables.label_count};
    if (!labels || !symbols)
        return items;
    uint64_t *rules = labels + count;
    size_t label_count = 0;
    for (size_t i = 0; i < count; i++) {
        labels[label_count] = symbols[i];
        rules[i - label_count] = symbols[i] - tables.label_count;
        label_count += symbols[i] < tables.label_count;
    }
    items.label = items.rule = (const uint8_t *)labels;
    if (tables.labels) {
        items.label = batch_gather(part, tables.labels, labels, label_count);
        items.label_size = tables.labels->item_size;
    }
    if (tables.rules) {
        items.rule = batch_gather(part, tables.rules, rules, count - label_count);
        items.rule_size = tables.rules->item_size;
    }
    return items;
}

uint64_t *symbols_of_top(batch *part, const parse *parsed, uint64_t first, size_t count) {
    const uint8_t *words = batch_read(part, &parsed->top, first, count);
    uint64_t *symbols = batch_array(part, count, sizeof *symbols);
    unsigned size = parsed->word_size;
    for (size_t i = 0; symbols && i < count; i++)
        symbols[i] = word_get(words, i, size);
    return symbols;
}

rule_batch symbols_of_rules(batch *part, const parse *parsed) {
    const uint8_t *rules = batch_read(part, &parsed->rules, part->first, part->count);
    uint64_t *parts = batch_array(part, 2 * part->count, sizeof *parts);
    unsigned size = parsed->word_size;
    for (size_t i = 0; parts && i < part->count; i++) {
        parse_rule rule = rule_get(rules, i, size);
        parts[2 * i] = rule.left;
        parts[2 * i + 1] = rule.right;
    }
    return (rule_batch){rules, parts};
}

typedef struct fold {
    const parse *parsed;
    symbol_tables tables;
    symbols_join join;
    const void *context;
} fold;

static bool fold_rules(void *context, batch *part) {
    const fold *all = context;
    rule_batch read = symbols_of_rules(part, all->parsed);
    symbol_items items = symbols_look_up(part, all->tables, read.parts, 2 * part->count);
    size_t item_size = all->tables.rules->item_size;
    uint8_t *joined = batch_array(part, part->count, item_size);
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        parse_rule rule = rule_get(read.rules, i, all->parsed->word_size);
        const uint8_t *left = symbols_next(&items, rule.left), *right = symbols_next(&items, rule.right);
        all->join(all->context, rule, left, right, joined + i * item_size);
    }
    return batch_append(part, all->tables.rules, joined, joined + part->count * item_size);
}

bool symbols_fold(scanner *scans, const parse *parsed, symbol_tables tables, symbols_join join,
                  const void *context) {
    bool ok = symbols_load(tables);
    for (size_t level = 0; ok && level < parsed->level_count; level++)
        ok = scan_with_lookups(scans, parsed->level_starts[level], parsed->level_starts[level + 1],
                               symbols_are_in_memory(tables), 96 + 3 * tables.rules->item_size, fold_rules,
                               &(fold){parsed, tables, join, context});
    return ok;
}
