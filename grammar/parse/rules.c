/* The second step of a round: a rule for each chosen pair. Neighbours in the list that have the same pair get
 * the same rule. With shared labels a sort makes them neighbours; otherwise most of them already are. */
#include "grammar/parse/parser.h"

#include "support/spill/sort.h"

/* The rule that the batches so far end with. */
typedef struct naming {
    parser *state;
    uint64_t left, second;
} naming;

static bool name_rules(void *context, batch *part) {
    naming *all = context;
    parser *state = all->state;
    parse *parsed = state->parsed;
    unsigned size = state->word_size;
    const uint8_t *items = batch_take(part, &state->chosen);
    uint8_t *rules = batch_array(part, part->count, 2 * size);
    uint8_t *intervals = batch_array(part, part->count, INTERVAL_WORDS * size), *end = intervals;
    uint32_t *occurrences = batch_array(part, part->count, sizeof *occurrences);
    uint32_t *numbers = batch_array(part, part->count, sizeof *numbers);
    if (part->failed)
        return false;
    uint64_t left = UINT64_MAX, second = 0, frequency = 0;
    uint32_t count = 0;
    for (size_t i = 0; i < part->count; i++) {
        const uint8_t *item = items + i * CHOSEN_WORDS * size;
        bool same =
            word_get(item, INTERVAL_SYMBOL, size) == left && word_get(item, CHOSEN_SECOND, size) == second;
        left = word_get(item, INTERVAL_SYMBOL, size);
        second = word_get(item, CHOSEN_SECOND, size);
        frequency = (same ? frequency : 0) + word_get(item, INTERVAL_LENGTH, size);
        count += !same;
        numbers[i] = count - 1;
        occurrences[count - 1] = (uint32_t)min_u64(frequency, UINT32_MAX);
        word_put(word_put(rules + (size_t)(count - 1) * 2 * size, left, size), second, size);
    }

    if (!batch_begin_turn(part))
        return false;
    size_t known = word_get(rules, 0, size) == all->left && word_get(rules, 1, size) == all->second;
    uint64_t first = parsed->rules.count - known, more = occurrences[0];
    bool ok = (!known || spill_add(&parsed->occurrences, &first, &more, 1)) &&
              spill_append(&parsed->occurrences, occurrences + known, count - known) &&
              spill_extend(&parsed->rules, count - known);
    all->left = left;
    all->second = second;
    batch_end_turn(part);

    for (size_t i = 0; i < part->count; i++) {
        interval made = interval_get(items + i * CHOSEN_WORDS * size, size);
        made.symbol = parsed->label_count + first + numbers[i];
        end = interval_put(end, made, size);
    }
    return ok && spill_write(&parsed->rules, first + known, count - known, rules + known * 2 * size) &&
           batch_append(part, &state->by_start, intervals, end) &&
           batch_append(part, &state->by_image, intervals, end);
}

bool parser_make_rules(parser *state) {
    parse *parsed = state->parsed;
    unsigned size = state->word_size;
    if (state->chosen.count == 0)
        return true;
    uint64_t symbols = parse_symbol_count(parsed);
    bool ok = !state->shared ||
              (spill_sort(&state->chosen,
                          word_field(CHOSEN_SECOND, size, 2 * max_u64(symbols, state->points) + 1)) &&
               spill_sort(&state->chosen, word_field(INTERVAL_SYMBOL, size, symbols)));
    ok = ok && scan_run(&state->scans, 0, state->chosen.count, SCAN_BATCH, name_rules,
                        &(naming){state, .left = UINT64_MAX});
    spill_free(&state->chosen);
    parsed->level_starts[++parsed->level_count] = parsed->rules.count;
    return ok;
}
