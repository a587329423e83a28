#include "tests/support/plain_parse.h"

uint64_t plain_add_rule(plain_parse *parsed, uint64_t left, uint64_t right, uint64_t copies) {
    uint64_t length = plain_length(parsed, left);
    length = copies ? length * copies : length + plain_length(parsed, right);
    parsed->rules[parsed->rule_count] = (plain_rule){left, copies ? left : right, copies, length};
    return parsed->label_count + parsed->rule_count++;
}

void append_words(spill_list *list, const uint64_t *words, size_t count) {
    uint8_t item[8 * sizeof(uint64_t)], *end = item;
    for (size_t i = 0; i < count; i++)
        end = word_put(end, words[i], (unsigned)(list->item_size / count));
    require(spill_append(list, item, 1));
}

uint64_t read_word(const spill_list *list, uint64_t i, unsigned size) {
    uint8_t item[8 * sizeof(uint64_t)] = {0};
    size_t words = list->item_size / size;
    require(spill_read(list, i / words, 1, item));
    return word_get(item, i % words, size);
}

plain_parse plain_of_parse(const parse *parsed) {
    unsigned size = parsed->word_size;
    plain_parse plain = {parsed->label_count, must_allocate(parsed->rules.count, sizeof(plain_rule)), 0,
                         must_allocate(parsed->top.count, sizeof(uint64_t)), parsed->top.count};
    for (size_t level = 0; level < parsed->level_count; level++) {
        for (uint64_t i = parsed->level_starts[level]; i < parsed->level_starts[level + 1]; i++) {
            parse_rule rule = rule_of_words(read_word(&parsed->rules, 2 * i, size),
                                            read_word(&parsed->rules, 2 * i + 1, size));
            require(max_u64(rule.left, rule.right) < parsed->label_count + parsed->level_starts[level]);
            plain_add_rule(&plain, rule.left, rule.right, rule.copies);
        }
    }
    for (size_t i = 0; i < plain.top_count; i++)
        plain.top[i] = read_word(&parsed->top, i, size);
    return plain;
}

void parse_of_plain(const plain_parse *plain, job *work, parse *parsed) {
    enum { SIZE = 7 };
    require(plain->rule_count <= PARSE_MAX_LEVELS);
    *parsed = (parse){SIZE,
                      plain->label_count,
                      0,
                      spill_make(work, 2 * SIZE),
                      spill_make(work, SIZE),
                      .level_count = plain->rule_count};
    for (size_t i = 0; i < plain->rule_count; i++) {
        plain_rule rule = plain->rules[i];
        append_words(
            &parsed->rules,
            (uint64_t[]){rule.left, rule_second_word((parse_rule){rule.left, rule.right, rule.copies})}, 2);
        parsed->level_starts[i + 1] = i + 1;
    }
    for (size_t i = 0; i < plain->top_count; i++) {
        append_words(&parsed->top, &plain->top[i], 1);
        parsed->length += plain_length(plain, plain->top[i]);
    }
}
