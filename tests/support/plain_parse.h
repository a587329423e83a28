/* Parses in plain arrays, for tests that make or inspect them by hand. */
#ifndef TESTS_PLAIN_PARSE_H
#define TESTS_PLAIN_PARSE_H

#include "grammar/parse/parse.h"
#include "tests/support/testing.h"

typedef struct plain_rule {
    uint64_t left, right, copies, length;
} plain_rule;

typedef struct plain_parse {
    uint64_t label_count;
    plain_rule *rules;
    size_t rule_count;
    uint64_t *top;
    size_t top_count;
} plain_parse;

static inline uint64_t plain_length(const plain_parse *parsed, uint64_t symbol) {
    return symbol < parsed->label_count ? 1 : parsed->rules[symbol - parsed->label_count].length;
}

/* There is room for it. `copies` is 0 for a pair. Returns its symbol. */
uint64_t plain_add_rule(plain_parse *parsed, uint64_t left, uint64_t right, uint64_t copies);

/* The caller frees its rules and its top level. */
plain_parse plain_of_parse(const parse *parsed);

/* Each rule is a level of its own. */
void parse_of_plain(const plain_parse *plain, job *work, parse *parsed);

/* Appends one item, which is these words. */
void append_words(spill_list *list, const uint64_t *words, size_t count);

/* Word `i` of a list whose words have `size` bytes. */
uint64_t read_word(const spill_list *list, uint64_t i, unsigned size);

#endif
