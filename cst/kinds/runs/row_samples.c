#include "cst/kinds/runs/row_samples.h"

#include "cst/kinds/tree/differences.h"
#include "grammar/parse/rounds.h"
#include "support/base/memory.h"

/* The sum of each symbol's differences, modulo 2^64. The caller frees them. */
static uint64_t *sum_symbols(const parse *parsed, const int64_t *by_label) {
    uint64_t *sums = memory_array(parsed->label_count + parsed->rule_count, sizeof *sums);
    if (!sums)
        return NULL;
    memcpy(sums, by_label, parsed->label_count * sizeof *sums);
    for (size_t i = 0; i < parsed->rule_count; i++) {
        const parse_rule *rule = &parsed->rules[i];
        sums[parsed->label_count + i] =
            rule->right == PARSE_POWER ? sums[rule->left] * (rule->length / parse_length(parsed, rule->left))
                                       : sums[rule->left] + sums[rule->right];
    }
    return sums;
}

/* Of fewer differences than the symbol has. */
static uint64_t prefix_sum(const parse *parsed, const uint64_t *sums, uint32_t symbol, uint64_t count) {
    uint64_t sum = 0;
    while (count > 0) {
        const parse_rule *rule = &parsed->rules[symbol - parsed->label_count];
        uint64_t length = parse_length(parsed, rule->left);
        bool power = rule->right == PARSE_POWER;
        uint64_t whole = power ? count / length : count >= length;
        sum += whole * sums[rule->left];
        count -= whole * length;
        symbol = whole && !power ? rule->right : rule->left;
    }
    return sum;
}

static void put_samples(const run_list *runs, const parse *parsed, const uint64_t *sums, uint64_t row,
                        unsigned shift, buffer *out) {
    uint64_t count = row_sample_count(runs->length, shift), position = 0, sample = 0;
    unsigned width = packed_width(runs->length - 1);
    buffer_put_u64(out, shift);
    uint8_t *bits = packed_put_zeros(out, count, width);
    if (!bits)
        return;
    for (size_t i = 0; i < parsed->top_count; i++) {
        uint32_t symbol = parsed->top[i];
        uint64_t end = position + parse_length(parsed, symbol);
        for (; sample << shift < end; sample++)
            bits_set(bits, sample * width, width,
                     row + prefix_sum(parsed, sums, symbol, (sample << shift) - position));
        position = end;
        row += sums[symbol];
    }
    bits_set(bits, sample * width, width, row);
}

rlcst_status row_samples_build(const run_list *runs, unsigned shift, job *work, buffer *out,
                               rlcst_error *error) {
    differences steps;
    parse parsed = {0};
    rlcst_status status = differences_of_isa(runs, &steps) ? RLCST_OK : fail_memory(error);
    if (status == RLCST_OK)
        status = parse_permutation(&steps.cycle, work, &parsed, error);
    if (status == RLCST_OK) {
        uint64_t *sums = sum_symbols(&parsed, steps.by_label);
        if (sums)
            put_samples(runs, &parsed, sums, steps.first, shift, out);
        status = sums && !out->failed ? RLCST_OK : fail_memory(error);
        free(sums);
    }
    parse_free(&parsed);
    differences_free(&steps);
    return status;
}
