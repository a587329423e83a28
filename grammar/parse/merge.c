#include "grammar/parse/merge.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

typedef struct merger {
    parse *parsed;
    const int64_t *differences;
    uint32_t *earliest; /* for each rule, the first symbol that equals it */
    uint32_t *table;    /* a hash table of those; 0, which is a label, is empty */
    size_t table_size;
} merger;

static uint32_t merged(const merger *state, uint32_t symbol) {
    uint32_t labels = state->parsed->label_count;
    return symbol < labels || symbol == PARSE_POWER ? symbol : state->earliest[symbol - labels];
}

/* Equal for merged symbols with the same differences. */
static uint64_t identity(const merger *state, uint32_t symbol) {
    return symbol < state->parsed->label_count ? (uint64_t)state->differences[symbol] << 1
                                               : (uint64_t)symbol << 1 | 1;
}

static uint32_t find_equal(const merger *state, uint32_t symbol) {
    const parse *parsed = state->parsed;
    parse_rule rule = parsed->rules[symbol - parsed->label_count];
    uint64_t left = identity(state, rule.left), right = identity(state, rule.right);
    for (size_t at = mix_u64(mix_u64(mix_u64(left) + right) + rule.length);; at++) {
        uint32_t *entry = &state->table[at & (state->table_size - 1)];
        if (*entry == 0)
            return *entry = symbol;
        parse_rule other = parsed->rules[*entry - parsed->label_count];
        if (other.length == rule.length && identity(state, other.left) == left &&
            identity(state, other.right) == right)
            return *entry;
    }
}

bool parse_merge_equal(parse *parsed, const int64_t *differences) {
    merger state = {parsed, differences, memory_zeroed(parsed->rule_count, sizeof(uint32_t)), NULL,
                    (size_t)2 << bit_width(parsed->rule_count)};
    state.table = memory_zeroed(state.table_size, sizeof *state.table);
    bool ok = state.earliest && state.table;
    for (size_t i = 0; ok && i < parsed->rule_count; i++) {
        parse_rule *rule = &parsed->rules[i];
        *rule = (parse_rule){merged(&state, rule->left), merged(&state, rule->right), rule->length};
        state.earliest[i] = find_equal(&state, (uint32_t)(parsed->label_count + i));
    }
    for (size_t i = 0; ok && i < parsed->top_count; i++)
        parsed->top[i] = merged(&state, parsed->top[i]);
    free(state.earliest);
    free(state.table);
    return ok;
}
