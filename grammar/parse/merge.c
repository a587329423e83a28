/* A rule is known by a hash of its parts' hashes. That has 128 bits, so two of even 2^40 different rules
 * agree with a probability of 2^-48. */
#include "grammar/parse/merge.h"

#include "grammar/parse/symbols.h"
#include "support/spill/sort.h"

#include <xxhash.h>

typedef struct hashed_rule {
    uint64_t hash[2], number;
} hashed_rule;

enum { SCRATCH_BYTES = 96 };

typedef struct merger {
    parse *parsed;
    spill_list *differences;
    scanner scans;
    spill_list hashes;
    spill_list distances; /* for each rule, how far back the earliest equal one is */
    hashed_rule earliest; /* of the hash that the batches so far end with */
} merger;

static void identify(const merger *state, uint64_t symbol, const uint8_t *item, uint64_t *identity) {
    bool is_label = symbol < state->parsed->label_count;
    identity[0] = is_label ? word_get(item, 0, (unsigned)state->differences->item_size) : load_u64(item);
    identity[1] = is_label ? 0 : load_u64(item + sizeof(uint64_t));
}

static void hash_rule(const void *context, parse_rule rule, const uint8_t *left, const uint8_t *right,
                      uint8_t *item) {
    uint64_t parts[5] = {[4] = rule.copies};
    identify(context, rule.left, left, parts);
    identify(context, rule.right, right, parts + 2);
    XXH128_hash_t hash = XXH3_128bits(parts, sizeof parts);
    memcpy(item, &(hashed_rule){{hash.low64, hash.high64}, 0}, sizeof(hashed_rule));
}

static bool number_hashes(void *context, batch *part) {
    const merger *state = context;
    hashed_rule *rules = batch_read(part, &state->hashes, part->first, part->count);
    for (size_t i = 0; rules && i < part->count; i++)
        rules[i].number = part->first + i;
    return rules && spill_write(&state->hashes, part->first, part->count, rules);
}

/* Equal hashes are neighbours now, the earliest first, unless another with the same key lies between them,
 * which only loses a merge. */
static bool find_earliest(void *context, batch *part) {
    merger *state = context;
    const hashed_rule *rules = batch_take(part, &state->hashes);
    uint64_t *later = batch_array(part, part->count, sizeof *later);
    uint64_t *values = batch_array(part, part->count, sizeof *values);
    if (part->failed || !batch_begin_turn(part))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < part->count; i++) {
        if (part->first + i == 0 || memcmp(rules[i].hash, state->earliest.hash, sizeof rules[i].hash) != 0) {
            state->earliest = rules[i];
        } else {
            later[count] = rules[i].number;
            values[count++] = rules[i].number - state->earliest.number;
        }
    }
    batch_end_turn(part);
    return spill_raise(&state->distances, later, values, count);
}

/* Replaces each rule among some symbols with the earliest equal one. */
static bool rename_symbols(merger *state, batch *part, uint64_t *symbols, size_t count) {
    symbol_tables tables = {state->parsed->label_count, NULL, &state->distances};
    symbol_items items = symbols_look_up(part, tables, symbols, count);
    if (part->failed)
        return false;
    for (size_t i = 0; i < count; i++) {
        uint64_t distance = load_u64(symbols_next(&items, symbols[i]));
        symbols[i] -= symbols[i] < tables.label_count ? 0 : distance;
    }
    return true;
}

static bool rename_top(void *context, batch *part) {
    merger *state = context;
    uint64_t *symbols = symbols_of_top(part, state->parsed, part->first, part->count);
    uint8_t *words = batch_array(part, part->count, state->parsed->word_size), *end = words;
    if (!rename_symbols(state, part, symbols, part->count))
        return false;
    for (size_t i = 0; i < part->count; i++)
        end = word_put(end, symbols[i], state->parsed->word_size);
    return spill_write(&state->parsed->top, part->first, part->count, words);
}

/* A later rule also hands its occurrences to the earliest. That lies in this batch or in an earlier one,
 * which has written its own by the time of this one's turn. */
static bool rename_rules(void *context, batch *part) {
    merger *state = context;
    const parse *parsed = state->parsed;
    unsigned size = parsed->word_size;
    rule_batch read = symbols_of_rules(part, parsed);
    uint8_t *rules = batch_array(part, part->count, 2 * size), *end = rules;
    uint64_t *distances = batch_read(part, &state->distances, part->first, part->count);
    uint32_t *occurrences = batch_read(part, &parsed->occurrences, part->first, part->count);
    uint64_t *moved = batch_array(part, part->count, sizeof *moved), *earliest = distances;
    if (!rename_symbols(state, part, read.parts, 2 * part->count))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < part->count; i++) {
        parse_rule rule = {read.parts[2 * i], read.parts[2 * i + 1], rule_get(read.rules, i, size).copies};
        end = word_put(word_put(end, rule.left, size), rule_second_word(rule), size);
        if (distances[i] > 0) {
            earliest[count] = part->first + i - distances[i];
            moved[count++] = occurrences[i];
            occurrences[i] = 0;
        }
    }
    if (!spill_write(&parsed->rules, part->first, part->count, rules) || !batch_begin_turn(part))
        return false;
    bool ok = spill_write(&parsed->occurrences, part->first, part->count, occurrences) &&
              spill_add(&parsed->occurrences, earliest, moved, count);
    batch_end_turn(part);
    return ok;
}

static bool scan(merger *state, uint64_t count, scan_step step) {
    return scan_with_lookups(&state->scans, 0, count, spill_is_in_memory(&state->distances), SCRATCH_BYTES,
                             step, state);
}

bool parse_merge_equal(parse *parsed, spill_list *differences) {
    job *work = differences->work;
    uint64_t count = parsed->rules.count;
    merger state = {parsed, differences, scanner_make(work), spill_make(work, sizeof(hashed_rule)),
                    .distances = spill_make(work, sizeof(uint64_t))};
    state.distances.rank = SPILL_LOOKED_UP;
    bool ok =
        symbols_fold(&state.scans, parsed, (symbol_tables){parsed->label_count, differences, &state.hashes},
                     hash_rule, &state) &&
        spill_set_rank(&state.hashes, SPILL_SCANNED) &&
        scan_run(&state.scans, 0, count, SCAN_BATCH, number_hashes, &state) &&
        spill_sort(&state.hashes, (item_field){0, bit_width(count) + 10}) &&
        spill_append_zeros(&state.distances, count) && scan(&state, count, find_earliest) &&
        scan(&state, count, rename_rules) && scan(&state, parsed->top.count, rename_top);
    spill_free(&state.hashes);
    spill_free(&state.distances);
    scanner_free(&state.scans);
    return ok;
}
