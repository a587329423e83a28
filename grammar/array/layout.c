/* From a parse to wide nodes, a level of rules at a time. A rule becomes a node only where that pays; the
 * others are copied into the nodes that use them. */
#include "grammar/array/layout.h"

#include "grammar/array/layout_state.h"
#include "support/spill/join.h"

#include <stdlib.h>

/* What is estimated before a node is written, in bits. */
static const double HEADER_BITS = 36, END_BITS = 16, POWER_BITS = 120;

/* A node spends more on each value than a mean difference needs, as one width serves them all. */
static const double SPREAD_BITS = 8;

/* A longer power is always a node, which keeps the work of expanding bounded. */
enum { MAX_COPIED_POWER = 64 };

/* From this height on, a rule that fits in its parents goes into them whatever that costs. */
enum { TALL = 12 };

enum { USES_BYTES = 100, DECIDING_BYTES = 220 }; /* of scratch space for each item */

/* A rule of this level that is to be a node: of the leaves of `symbol`, or of so many `copies` of those. */
typedef struct planned_node {
    uint64_t leaves_before; /* in the level's earlier nodes */
    uint64_t leaves, rule, symbol, copies, occurrences;
} planned_node;

typedef struct rule_pass {
    layout *state;
    spill_list uses; /* of each rule, in other rules and in the top level */
    spill_list planned;
    uint64_t planned_leaves;
    _Atomic uint64_t label_bits;
    double value_bits, child_bits;
} rule_pass;

/* ---- Counting ---- */

static bool add_uses(const rule_pass *all, uint64_t *symbols, uint64_t *uses, size_t count) {
    uint64_t label_count = all->state->tables.label_count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool counts = (symbols[i] >= label_count) & (uses[i] > 0);
        symbols[kept] = symbols[i] - label_count;
        uses[kept] = uses[i];
        kept += counts;
    }
    return spill_add(&all->uses, symbols, uses, kept);
}

static bool count_top(void *context, batch *part) {
    const rule_pass *all = context;
    uint64_t *symbols = symbols_of_top(part, all->state->parsed, part->first, part->count);
    uint64_t *uses = batch_array(part, part->count, sizeof *uses);
    for (size_t i = 0; uses && i < part->count; i++)
        uses[i] = 1;
    return uses && add_uses(all, symbols, uses, part->count);
}

static bool count_rules(void *context, batch *part) {
    const rule_pass *all = context;
    const parse *parsed = all->state->parsed;
    rule_batch read = symbols_of_rules(part, parsed);
    const uint32_t *occurrences = batch_read(part, &parsed->occurrences, part->first, part->count);
    uint64_t *uses = batch_array(part, 2 * part->count, sizeof *uses);
    for (size_t i = 0; uses && i < part->count; i++) {
        uint64_t copies = rule_get(read.rules, i, parsed->word_size).copies;
        uses[2 * i] = occurrences[i] > 0;
        uses[2 * i + 1] = uses[2 * i] * (copies ? copies - 1 : 1);
    }
    return uses && add_uses(all, read.parts, uses, 2 * part->count);
}

static bool count_label_bits(void *context, batch *part) {
    rule_pass *all = context;
    const uint8_t *differences = batch_read(part, all->state->tables.labels, part->first, part->count);
    uint64_t bits = 0;
    for (size_t i = 0; differences && i < part->count; i++)
        bits += bit_width((uint64_t)llabs(word_get_signed(differences, i, all->state->value_size)));
    all->label_bits += bits;
    return differences;
}

static bool count_all(rule_pass *all) {
    scanner *scans = &all->state->scans;
    const parse *parsed = all->state->parsed;
    all->uses.rank = SPILL_LOOKED_UP;
    bool ok = spill_append_zeros(&all->uses, parsed->rules.count), in_memory = spill_is_in_memory(&all->uses);
    ok = ok && scan_with_lookups(scans, 0, parsed->top.count, in_memory, USES_BYTES, count_top, all) &&
         scan_with_lookups(scans, 0, parsed->rules.count, in_memory, USES_BYTES, count_rules, all) &&
         scan_run(scans, 0, parsed->label_count, SCAN_BATCH, count_label_bits, all);
    spill_set_rank(&all->uses, SPILL_SCANNED);
    all->value_bits = SPREAD_BITS + (double)all->label_bits / (double)max_u64(parsed->label_count, 1);
    all->child_bits = END_BITS + 3 + bit_width(parsed->rules.count);
    return ok;
}

/* ---- Deciding ---- */

/* The bits that a symbol adds to a parent. A literal at its end is shared with the neighbour, and a child at
 * its end spares the neighbour one about half the time. */
static double bits_in_parent(const rule_pass *all, outline shape) {
    double shared = 1 - 0.25 * (shape.starts_with_child + shape.ends_with_child);
    return ((double)shape.slots - 2 * shared + 1) * all->value_bits +
           (double)shape.children * all->child_bits;
}

static outline node_outline(unsigned height) {
    return (outline){1, 1, 1, height, true, true};
}

static bool pays_as_node(const rule_pass *all, symbol_facts rule, uint64_t copies, uint32_t uses,
                         uint32_t occurrences) {
    outline shape = rule.shape;
    if (shape.leaves > MAX_COPIED_LEAVES || copies > MAX_COPIED_POWER)
        return true;
    if (uses == 1 && !copies)
        return false;
    if (shape.children > NODE_MAX_CHILDREN || shape.slots > NODE_MAX_SLOTS)
        return true;
    if (shape.height >= TALL)
        return false;
    double own = copies ? POWER_BITS
                        : HEADER_BITS + (double)shape.slots * all->value_bits +
                              (double)shape.children * all->child_bits;
    double saved = uses * (bits_in_parent(all, shape) - bits_in_parent(all, node_outline(0)));
    double visits = occurrences * (double)rule.length / (double)(all->state->parsed->length + 1);
    return saved > own + visits * all->state->plan.bits_per_level;
}

static ALWAYS_INLINE symbol_facts join_facts(symbol_facts left, symbol_facts right, uint64_t copies) {
    outline shape = outline_join(left.shape, right.shape);
    if (LIKELY(!copies))
        return (symbol_facts){left.length + right.length, left.sum + right.sum, shape};
    for (uint64_t copy = 2; copy < min_u64(copies, MAX_COPIED_POWER); copy++)
        shape = outline_join(shape, left.shape);
    return (symbol_facts){left.length * copies, left.sum * (int64_t)copies, shape};
}

static ALWAYS_INLINE uint8_t *put_record(const layout *state, uint8_t *at, uint64_t shape,
                                         const uint64_t *words) {
    at = word_put(at, shape, sizeof shape);
    for (unsigned i = 0; i < RECORD_MINIMA; i++)
        at = word_put(at, words[i], state->word_size);
    return state->plan.minima ? word_put(at, words[RECORD_MINIMA], state->word_size) : at;
}

/* Gives each rule the record of one that is copied, which is how a node's own leaves are found too. */
static bool decide_rules(void *context, batch *part) {
    rule_pass *all = context;
    layout *state = all->state;
    const parse *parsed = state->parsed;
    rule_batch read = symbols_of_rules(part, parsed);
    spill_discard(&parsed->rules, part->first, part->count);
    symbol_items items = symbols_look_up(part, state->tables, read.parts, 2 * part->count);
    const uint32_t *uses = batch_take(part, &all->uses),
                   *occurrences = batch_take(part, &parsed->occurrences);
    uint8_t *records = batch_array(part, part->count, state->rules.item_size), *end = records;
    planned_node *planned = batch_array(part, part->count, sizeof *planned);
    if (part->failed)
        return false;
    uint64_t leaf_count = 0, count = 0, before;
    for (size_t i = 0; i < part->count; i++) {
        parse_rule rule = rule_get(read.rules, i, parsed->word_size);
        symbol_facts left = layout_next(state, &items, rule.left);
        symbol_facts whole = join_facts(left, layout_next(state, &items, rule.right), rule.copies);
        uint64_t number = part->first + i;
        if (uses[i] == 0) {
            whole.shape = LABEL_OUTLINE;
        } else if (pays_as_node(all, whole, rule.copies, uses[i], occurrences[i])) {
            whole.shape = rule.copies ? left.shape : whole.shape;
            planned[count++] =
                (planned_node){leaf_count,  whole.shape.leaves,
                               number,      rule.copies ? rule.left : parsed->label_count + number,
                               rule.copies, occurrences[i] * max_u64(rule.copies, 1)};
            leaf_count += whole.shape.leaves;
        }
        end =
            put_record(state, end, shape_of(whole.shape),
                       (uint64_t[]){whole.length, (uint64_t)whole.sum, rule.left, rule_second_word(rule), 0});
    }
    if (!batch_add(part, &all->planned_leaves, leaf_count, &before))
        return false;
    for (size_t i = 0; i < count; i++)
        planned[i].leaves_before += before;
    return batch_append(part, &state->rules, records, end) &&
           batch_append(part, &all->planned, planned, planned + count);
}

/* ---- Writing ---- */

typedef struct node_batch {
    const layout *state;
    const planned_node *planned;
    size_t count;
    leaves expanded;
    slot *slots, *written;
    int64_t *sums;
} node_batch;

static void write_planned(void *context, array_writer *writer) {
    const node_batch *all = context;
    for (size_t i = 0; i < all->count; i++) {
        planned_node node = all->planned[i];
        size_t first = node.leaves_before - all->planned[0].leaves_before;
        slot_maker at = {0, 0, false};
        size_t count =
            leaves_to_slots(all->state, &all->expanded, first, first + node.leaves, true, &at, all->slots);
        all->sums[i] = at.value * (int64_t)max_u64(node.copies, 1);
        writer->thins = node.occurrences <= all->state->plan.thinned_up_to;
        if (!node.copies)
            all->written[i] = array_writer_list(writer, all->slots, count);
        else if (node.symbol < all->state->tables.label_count)
            all->written[i] = array_writer_power(writer, all->slots[0], node.copies + 1, at.value);
        else
            all->written[i] = array_writer_power(
                writer, count == 1 ? all->slots[0] : array_writer_list(writer, all->slots, count),
                node.copies, at.value);
    }
}

static bool record_node(const layout *state, uint64_t rule, slot node, int64_t sum) {
    uint8_t record[8 * sizeof(uint64_t)];
    uint64_t flags = SHAPE_IS_NODE | (node.ends_with_least ? SHAPE_ENDS_WITH_LEAST : 0);
    put_record(
        state, record, shape_of(node_outline(node.height)) | flags | node.address << ADDRESS_SHIFT,
        (uint64_t[]){node.cells - 1, (uint64_t)sum, (uint64_t)node.least, node.address >> 8, node.minima});
    return spill_write(&state->rules, rule, 1, record);
}

/* Writes the nodes whose first leaves are the batch's. */
static bool write_nodes(void *context, batch *part) {
    rule_pass *all = context;
    item_field key = {0, BITS_MAX_WIDTH};
    uint64_t first, end, most = 0, leaf_count = 0, moved;
    if (!spill_search(&all->planned, key, 0, all->planned.count, part->first, &first) ||
        !spill_search(&all->planned, key, first, all->planned.count, part->first + part->count, &end))
        return false;
    node_batch nodes = {all->state, batch_read(part, &all->planned, first, end - first),
                        .count = end - first};
    uint64_t *symbols = batch_array(part, nodes.count, sizeof *symbols);
    for (size_t i = 0; symbols && i < nodes.count; i++) {
        symbols[i] = nodes.planned[i].symbol;
        leaf_count += nodes.planned[i].leaves;
        most = max_u64(most, nodes.planned[i].leaves);
    }
    nodes.slots = batch_array(part, most + 1, sizeof *nodes.slots);
    nodes.written = batch_array(part, nodes.count, sizeof *nodes.written);
    nodes.sums = batch_array(part, nodes.count, sizeof *nodes.sums);
    nodes.expanded = leaves_expand(all->state, part, symbols, nodes.count, leaf_count);
    bool ok = !part->failed && leaves_write(all->state, part, &nodes.expanded, write_planned, &nodes, &moved);
    for (size_t i = 0; ok && i < nodes.count; i++) {
        nodes.written[i].address += moved;
        ok = record_node(all->state, nodes.planned[i].rule, nodes.written[i], nodes.sums[i]);
    }
    return ok;
}

static bool lay_out_rules(layout *state) {
    const parse *parsed = state->parsed;
    job *work = state->scans.work;
    rule_pass all = {state, spill_make(work, sizeof(uint32_t)), spill_make(work, sizeof(planned_node)),
                     .planned_leaves = 0};
    bool ok = count_all(&all) && symbols_load(state->tables);
    for (size_t level = 0; ok && level < parsed->level_count; level++) {
        all.planned_leaves = 0;
        ok = scan_with_lookups(&state->scans, parsed->level_starts[level], parsed->level_starts[level + 1],
                               symbols_are_in_memory(state->tables), DECIDING_BYTES, decide_rules, &all) &&
             scan_with_lookups(&state->scans, 0, all.planned_leaves, symbols_are_in_memory(state->tables),
                               LEAF_BYTES, write_nodes, &all);
        spill_free(&all.planned);
        ok = ok &&
             job_reach(work, 0.4 * (double)parsed->level_starts[level + 1] / (double)parsed->rules.count);
    }
    spill_free(&all.uses);
    return ok;
}

bool array_build(parse *parsed, spill_list *differences, uint64_t first, array_plan plan,
                 spill_list *section) {
    job *work = section->work;
    unsigned size = (unsigned)max_u64(parsed->word_size, differences->item_size);
    layout state = {parsed,
                    plan,
                    scanner_make(work),
                    spill_make(work, sizeof(uint64_t) + (RECORD_MINIMA + (size_t)plan.minima) * size),
                    {parsed->label_count, differences, &state.rules},
                    size,
                    (unsigned)differences->item_size,
                    .section = section};
    spill_set_rank(section, SPILL_IDLE);
    bool ok = spill_append_zeros(section, NODES_OFFSET) && lay_out_rules(&state) && layout_top(&state, first);
    spill_free(&state.rules);
    scanner_free(&state.scans);
    parse_free(parsed);
    return ok;
}
