/* Expanding a batch of symbols, a generation at a time so that the lookups go together; and placing the nodes
 * that are made of their leaves. */
#include "grammar/array/layout_state.h"

/* Symbols that are still to be looked up. A place is twice that of the symbol's first leaf, or twice that of
 * its last plus 1, so a rule can place its right part without knowing the size of the left. */
typedef struct waiting {
    uint64_t *numbers;
    uint32_t *places;
    size_t count;
} waiting;

typedef struct expansion {
    const layout *state;
    leaves made;
    size_t node_bytes;
    waiting labels, rules;
} expansion;

static waiting waiting_make(batch *part, size_t most) {
    return (waiting){batch_array(part, most + 1, sizeof(uint64_t)),
                     batch_array(part, most + 1, sizeof(uint32_t)), 0};
}

static ALWAYS_INLINE void add_waiting(expansion *all, uint64_t symbol, uint64_t place) {
    uint64_t label_count = all->state->tables.label_count;
    all->labels.numbers[all->labels.count] = symbol;
    all->rules.numbers[all->rules.count] = symbol - label_count;
    all->labels.places[all->labels.count] = all->rules.places[all->rules.count] = (uint32_t)place;
    all->labels.count += symbol < label_count;
    all->rules.count += symbol >= label_count;
}

static ALWAYS_INLINE void expand_rule(expansion *all, const uint8_t *record, uint64_t place) {
    const layout *state = all->state;
    uint64_t shape = load_u64(record), count = outline_of(shape).leaves;
    uint64_t first = place / 2 - place % 2 * (count - 1);
    if (shape & SHAPE_IS_NODE) {
        all->made.codes[first] = (int64_t)(2 * all->node_bytes + 1);
        item_copy(all->made.nodes + all->node_bytes, record, state->rules.item_size);
        all->node_bytes += state->rules.item_size;
        return;
    }
    parse_rule rule =
        rule_of_words(record_word(state, record, RECORD_LEFT), record_word(state, record, RECORD_SECOND));
    add_waiting(all, rule.left, 2 * first);
    for (uint64_t copy = 1; copy + 1 < rule.copies; copy++)
        add_waiting(all, rule.left, 2 * (first + copy * (count / rule.copies)));
    add_waiting(all, rule.right, 2 * (first + count - 1) + 1);
}

leaves leaves_expand(const layout *state, batch *part, const uint64_t *symbols, size_t count,
                     size_t leaf_count) {
    size_t item_size = state->rules.item_size;
    leaves made = {leaf_count, batch_array(part, leaf_count, sizeof(int64_t)),
                   batch_array(part, leaf_count, item_size)};
    expansion all = {state, made, 0, waiting_make(part, leaf_count), waiting_make(part, leaf_count)};
    uint32_t *places = batch_array(part, leaf_count + 1, sizeof *places);
    uint8_t *items = batch_array(part, leaf_count, item_size);
    if (part->failed)
        return made;
    for (size_t i = 0; i < count; i++)
        add_waiting(&all, symbols[i], 0);
    bool ok = spill_gather(&state->rules, all.rules.numbers, all.rules.count, items);
    all.labels.count = all.rules.count = 0;
    const uint8_t *record = items;
    for (size_t i = 0, first = 0; ok && i < count; i++) {
        if (symbols[i] < state->tables.label_count) {
            add_waiting(&all, symbols[i], 2 * first++);
        } else {
            expand_rule(&all, record, 2 * first);
            first += outline_of(load_u64(record)).leaves;
            record += item_size;
        }
    }
    while (ok && all.rules.count > 0) {
        waiting now = all.rules;
        ok = spill_gather(&state->rules, now.numbers, now.count, items);
        all.rules = (waiting){now.numbers, places, 0};
        places = now.places;
        for (size_t i = 0; ok && i < now.count; i++)
            expand_rule(&all, items + i * item_size, places[i]);
    }
    ok = ok && spill_gather(state->tables.labels, all.labels.numbers, all.labels.count, items);
    for (size_t i = 0; ok && i < all.labels.count; i++)
        made.codes[all.labels.places[i] / 2] = 2 * word_get_signed(items, i, state->value_size);
    part->failed = !ok;
    return made;
}

static ALWAYS_INLINE slot slot_of_node(const layout *state, const uint8_t *record, slot_maker at) {
    uint64_t shape = load_u64(record);
    return (slot){at.offset,
                  record_word(state, record, RECORD_LENGTH) + 1,
                  at.value + record_signed(state, record, RECORD_LEAST),
                  record_word(state, record, RECORD_ADDRESS) << 8 | shape >> ADDRESS_SHIFT,
                  state->plan.minima ? record_word(state, record, RECORD_MINIMA) : 0,
                  outline_of(shape).height,
                  shape & SHAPE_ENDS_WITH_LEAST};
}

size_t leaves_to_slots(const layout *state, const leaves *all, size_t first, size_t end, bool closes,
                       slot_maker *maker, slot *slots) {
    slot_maker at = *maker;
    size_t count = 0;
    for (size_t i = first; i < end; i++) {
        int64_t code = all->codes[i];
        if (code & 1) {
            const uint8_t *record = all->nodes + code / 2;
            slots[count++] = slot_of_node(state, record, at);
            at = (slot_maker){at.offset + record_word(state, record, RECORD_LENGTH),
                              at.value + record_signed(state, record, RECORD_SUM), true};
        } else {
            slots[count] = literal_slot(at.offset, at.value);
            count += !at.covered;
            at = (slot_maker){at.offset + 1, at.value + (code >> 1), false};
        }
    }
    if (closes && !at.covered)
        slots[count++] = literal_slot(at.offset, at.value);
    *maker = at;
    return count;
}

/* The nodes are written for where the section ends now. Earlier batches may still add to it, so they are then
 * moved, and the bytes are those that one thread would have written. */
bool leaves_write(layout *state, batch *part, const leaves *all, node_job write, void *context,
                  uint64_t *moved) {
    job *work = state->scans.work;
    uint64_t estimate = 8 * all->count;
    if (!budget_take(work, estimate))
        return false;
    array_writer writer = {state->plan.minima, .base = state->node_bytes};
    write(context, &writer);
    bool ok = batch_begin_turn(part);
    if (ok) {
        uint64_t base = state->node_bytes;
        *moved = base - writer.base;
        if (array_writer_failed(&writer) || !array_writer_move(&writer, base)) {
            array_writer_free(&writer);
            writer.base = base;
            *moved = 0;
            write(context, &writer);
        }
        ok = array_writer_failed(&writer) ? job_fail_memory(work)
                                          : spill_extend(state->section, writer.nodes.size);
        state->node_bytes = array_writer_end(&writer);
        state->height = max_u64(state->height, writer.height);
        batch_end_turn(part);
    }
    ok = ok && spill_write(state->section, NODES_OFFSET + writer.base, writer.nodes.size, writer.nodes.bytes);
    array_writer_free(&writer);
    budget_return(work, estimate);
    return ok;
}
