/* What the passes over a finished parse share: looking up a batch of symbols in two tables, one by label and
 * one by rule, and working out something for every rule from its two parts. */
#ifndef GRAMMAR_PARSE_SYMBOLS_H
#define GRAMMAR_PARSE_SYMBOLS_H

#include "grammar/parse/parse.h"
#include "support/spill/scan.h"

typedef struct symbol_tables {
    uint64_t label_count;
    spill_list *labels, *rules; /* either may be NULL */
} symbol_tables;

/* Brings both into memory as far as they fit. */
RLCST_MUST_CHECK bool symbols_load(symbol_tables tables);
bool symbols_are_in_memory(symbol_tables tables);

/* The items of a batch's labels and of its rules, each in the batch's order. */
typedef struct symbol_items {
    const uint8_t *label, *rule;
    size_t label_size, rule_size;
    uint64_t label_count;
} symbol_items;

/* A failure sets part->failed. */
symbol_items symbols_look_up(batch *part, symbol_tables tables, const uint64_t *symbols, size_t count);

/* The item of the batch's next symbol, which is `symbol`. */
static ALWAYS_INLINE const uint8_t *symbols_next(symbol_items *items, uint64_t symbol) {
    bool is_label = symbol < items->label_count;
    const uint8_t *item = is_label ? items->label : items->rule;
    items->label += is_label ? items->label_size : 0;
    items->rule += is_label ? 0 : items->rule_size;
    return item;
}

/* The symbols of a batch of the top level, or NULL. */
uint64_t *symbols_of_top(batch *part, const parse *parsed, uint64_t first, size_t count);

/* A batch of rules, with `left` and `right` of each in turn as `parts`. A failure sets part->failed. */
typedef struct rule_batch {
    const uint8_t *rules;
    uint64_t *parts;
} rule_batch;

rule_batch symbols_of_rules(batch *part, const parse *parsed);

/* Writes a rule's item from those of its parts. It may store whole words past the item's end. */
typedef void (*symbols_join)(const void *context, parse_rule rule, const uint8_t *left, const uint8_t *right,
                             uint8_t *item);

/* Fills tables.rules, which is empty, level by level. */
RLCST_MUST_CHECK bool symbols_fold(scanner *scans, const parse *parsed, symbol_tables tables,
                                   symbols_join join, const void *context);

#endif
