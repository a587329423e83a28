/* From a parse to wide nodes. A rule becomes a node only where that pays; the others are copied into the
 * nodes that use them. */
#include "grammar/array/layout.h"

#include "support/base/memory.h"

/* What is estimated before a node is written, in bits. */
static const double HEADER_BITS = 36, END_BITS = 16, POWER_BITS = 120;

/* A node spends more on each value than a mean difference needs, as one width serves them all. */
static const double SPREAD_BITS = 8;

/* A longer power is always a node, which keeps the work of expanding bounded. */
enum { MAX_COPIED_POWER = 64 };

/* From this height on, a rule that fits in its parents goes into them whatever that costs. */
enum { TALL = 12 };

enum { LOOKAHEAD = 24 };

/* How a symbol appears in its parents. */
typedef struct outline {
    uint32_t slots, children; /* as a node of its own would have them */
    uint8_t height;
    bool starts_with_child, ends_with_child;
} outline;

/* One cache line has all that expanding a rule reads. */
typedef struct rule_layout {
    parse_rule parts;
    int64_t sum;   /* of its differences */
    int64_t least; /* of its cells, the first being 0; set for a node */
    uint64_t address;
    float occurrences; /* in the whole sequence */
    uint32_t uses;     /* in other rules and in the top level */
    outline shape;
    bool is_node;
} rule_layout;

_Static_assert(sizeof(rule_layout) == CACHE_LINE, "aligning the array aligns every rule");

/* A list of slots in the making. `value` is that of the cell at `offset`, where the next symbol starts. */
typedef struct slot_list {
    slot *slots;
    size_t count, capacity;
    uint64_t offset;
    int64_t value;
    bool covered; /* that cell is the last of a child */
} slot_list;

typedef struct layout {
    const parse *parsed;
    const int64_t *differences;
    array_plan plan;
    rule_layout *rules;
    double length, value_bits, child_bits;
    array_writer writer;
    slot_list list;
    uint32_t *stack;
    size_t stack_capacity;
} layout;

static rule_layout *rule_of(const layout *state, uint32_t symbol) {
    return symbol < state->parsed->label_count ? NULL : &state->rules[symbol - state->parsed->label_count];
}

static int64_t sum_of(const layout *state, uint32_t symbol) {
    const rule_layout *rule = rule_of(state, symbol);
    return rule ? rule->sum : state->differences[symbol];
}

static uint64_t length_of(const layout *state, uint32_t symbol) {
    const rule_layout *rule = rule_of(state, symbol);
    return rule ? rule->parts.length : 1;
}

static ALWAYS_INLINE void prefetch_symbol(const layout *state, uint32_t symbol) {
    const rule_layout *rule = symbol == PARSE_POWER ? NULL : rule_of(state, symbol);
    if (rule)
        __builtin_prefetch(rule);
    else if (symbol != PARSE_POWER)
        __builtin_prefetch(&state->differences[symbol]);
}

/* Top-level symbol `i`, in a pass from left to right that looks at rules alone. */
static uint32_t top_symbol(const layout *state, size_t i) {
    if (i + LOOKAHEAD < state->parsed->top_count)
        __builtin_prefetch(rule_of(state, state->parsed->top[i + LOOKAHEAD]));
    return state->parsed->top[i];
}

static uint64_t copies_of(const parse *parsed, parse_rule rule) {
    return rule.length / parse_length(parsed, rule.left);
}

static void add_use(const layout *state, uint32_t symbol, uint64_t uses, float occurrences) {
    rule_layout *rule = rule_of(state, symbol);
    if (rule) {
        rule->uses = (uint32_t)min_u64(rule->uses + uses, UINT32_MAX);
        rule->occurrences += occurrences;
    }
}

static void count_uses(const layout *state) {
    const parse *parsed = state->parsed;
    for (size_t i = 0; i < parsed->top_count; i++)
        add_use(state, top_symbol(state, i), 1, 1);
    for (size_t i = parsed->rule_count; i-- > 0;) {
        parse_rule rule = parsed->rules[i];
        if (state->rules[i].uses == 0)
            continue;
        uint64_t copies = rule.right == PARSE_POWER ? copies_of(parsed, rule) : 1;
        add_use(state, rule.left, copies, state->rules[i].occurrences * (float)copies);
        if (rule.right != PARSE_POWER)
            add_use(state, rule.right, 1, state->rules[i].occurrences);
    }
}

static outline outline_of(const layout *state, uint32_t symbol) {
    const rule_layout *rule = rule_of(state, symbol);
    return rule ? rule->shape : (outline){2, 0, 0, false, false};
}

/* The cell where two symbols meet takes one slot, unless it lies in a child on both sides. */
static outline join_outlines(outline left, outline right) {
    uint64_t slots = (uint64_t)left.slots + right.slots - !(left.ends_with_child && right.starts_with_child);
    return (outline){(uint32_t)min_u64(slots, UINT32_MAX),
                     (uint32_t)min_u64((uint64_t)left.children + right.children, UINT32_MAX),
                     left.height > right.height ? left.height : right.height, left.starts_with_child,
                     right.ends_with_child};
}

/* The bits that a symbol adds to a parent. A literal at its end is shared with the neighbour, and a child at
 * its end spares the neighbour one about half the time. */
static double bits_in_parent(const layout *state, outline shape) {
    double shared = 1 - 0.25 * (shape.starts_with_child + shape.ends_with_child);
    return (shape.slots - 2 * shared + 1) * state->value_bits + shape.children * state->child_bits;
}

static bool pays_as_node(const layout *state, size_t i, outline shape) {
    const rule_layout *rule = &state->rules[i];
    bool is_power = state->parsed->rules[i].right == PARSE_POWER;
    if (rule->uses == 1 && !is_power)
        return false;
    if (shape.children > NODE_MAX_CHILDREN || shape.slots > NODE_MAX_SLOTS)
        return true;
    if (shape.height >= TALL)
        return false;
    double own = is_power
                     ? POWER_BITS
                     : HEADER_BITS + shape.slots * state->value_bits + shape.children * state->child_bits;
    double saved =
        rule->uses * (bits_in_parent(state, shape) - bits_in_parent(state, (outline){1, 1, 0, true, true}));
    double visits = rule->occurrences * (double)state->parsed->rules[i].length / state->length;
    return saved > own + visits * state->plan.bits_per_level;
}

static ALWAYS_INLINE void add_slot(layout *state, slot added) {
    slot_list *list = &state->list;
    if (MEMORY_RESERVE(list->slots, list->capacity, list->count + 1))
        list->slots[list->count++] = added;
    else
        state->writer.out->failed = true;
}

static ALWAYS_INLINE void cover_cell(layout *state) {
    if (!state->list.covered)
        add_slot(state, (slot){state->list.offset, 1, state->list.value, LITERAL, 0});
}

/* Appends a symbol's slots to the list. */
static ALWAYS_INLINE void expand(layout *state, uint32_t symbol) {
    const parse *parsed = state->parsed;
    slot_list *list = &state->list;
    for (size_t pending = 0;; symbol = state->stack[--pending]) {
        const rule_layout *rule = rule_of(state, symbol);
        for (; rule && !rule->is_node; rule = rule_of(state, symbol)) {
            if (!MEMORY_RESERVE(state->stack, state->stack_capacity, pending + MAX_COPIED_POWER)) {
                state->writer.out->failed = true;
                return;
            }
            parse_rule parts = rule->parts;
            prefetch_symbol(state, parts.right);
            if (parts.right != PARSE_POWER)
                state->stack[pending++] = parts.right;
            for (uint64_t copies = parts.right == PARSE_POWER ? copies_of(parsed, parts) : 1; copies > 1;
                 copies--)
                state->stack[pending++] = parts.left;
            symbol = parts.left;
        }
        uint64_t length = length_of(state, symbol);
        if (rule)
            add_slot(state, (slot){list->offset, length + 1, list->value + rule->least, rule->address,
                                   rule->shape.height});
        else
            cover_cell(state);
        list->covered = rule != NULL;
        list->offset += length;
        list->value += sum_of(state, symbol);
        if (pending == 0)
            return;
    }
}

static void restart_list(layout *state, int64_t value) {
    state->list = (slot_list){state->list.slots, 0, state->list.capacity, 0, value, false};
}

/* The slot of a symbol, which is written as a node unless it is one. */
static slot write_symbol(layout *state, uint32_t symbol) {
    restart_list(state, 0);
    expand(state, symbol);
    cover_cell(state);
    if (state->writer.out->failed)
        return (slot){0, 2, 0, 0, 0};
    return state->list.count == 1 ? state->list.slots[0]
                                  : array_writer_list(&state->writer, state->list.slots, state->list.count);
}

static void make_node(layout *state, uint32_t symbol, slot written) {
    rule_layout *rule = rule_of(state, symbol);
    rule->is_node = true;
    rule->least = written.least;
    rule->address = written.address;
    rule->shape = (outline){1, 1, (uint8_t)min_u64(written.height, UINT8_MAX), true, true};
}

static slot write_power(layout *state, uint32_t base, uint64_t copies) {
    if (!rule_of(state, base))
        return array_writer_power(&state->writer, (slot){0, 1, 0, LITERAL, 0}, copies + 1,
                                  sum_of(state, base));
    slot one = write_symbol(state, base);
    return array_writer_power(&state->writer, one, copies, sum_of(state, base));
}

static void lay_out_rule(layout *state, size_t i) {
    parse_rule parts = state->parsed->rules[i];
    rule_layout *rule = &state->rules[i];
    uint32_t symbol = (uint32_t)(state->parsed->label_count + i);
    if (i + LOOKAHEAD < state->parsed->rule_count) {
        prefetch_symbol(state, state->parsed->rules[i + LOOKAHEAD].left);
        prefetch_symbol(state, state->parsed->rules[i + LOOKAHEAD].right);
    }
    rule->parts = parts;
    rule->shape = outline_of(state, parts.left);
    if (parts.right != PARSE_POWER) {
        rule->sum = sum_of(state, parts.left) + sum_of(state, parts.right);
        rule->shape = join_outlines(rule->shape, outline_of(state, parts.right));
        if (pays_as_node(state, i, rule->shape))
            make_node(state, symbol, write_symbol(state, symbol));
        return;
    }
    uint64_t copies = copies_of(state->parsed, parts);
    rule->sum = sum_of(state, parts.left) * (int64_t)copies;
    for (uint64_t copy = 1; copy < min_u64(copies, MAX_COPIED_POWER); copy++)
        rule->shape = join_outlines(rule->shape, outline_of(state, parts.left));
    if (copies > MAX_COPIED_POWER || pays_as_node(state, i, rule->shape))
        make_node(state, symbol, write_power(state, parts.left, copies));
}

/* Sizes the buckets so that the root of a typical cell is about two thirds full. Where the top level is
 * denser than that, a root becomes a small tree. */
static uint64_t choose_bucket_cells(const layout *state) {
    const parse *parsed = state->parsed;
    outline all = {1, 0, 0, false, false};
    for (size_t i = 0; i < parsed->top_count; i++)
        all = join_outlines(all, outline_of(state, top_symbol(state, i)));
    uint64_t roots = max_u64(divide_up(all.children, 11), divide_up(all.slots, 44));
    return divide_up((uint64_t)state->length, roots);
}

/* Writes the roots whose slots are complete, and keeps the other slots in the list. */
static void flush_roots(layout *state, bool finished) {
    slot_list *list = &state->list;
    size_t first = 0;
    for (size_t i = 1; i <= list->count; i++) {
        if (i == list->count ? !finished
                             : array_bucket(&state->writer.shape, list->slots[i].offset) ==
                                   array_bucket(&state->writer.shape, list->slots[first].offset))
            continue;
        array_writer_root(&state->writer, list->slots + first, i - first);
        first = i;
    }
    list->count -= first;
    if (first)
        memmove(list->slots, list->slots + first, list->count * sizeof(slot));
}

static void lay_out_top(layout *state, uint64_t first) {
    const parse *parsed = state->parsed;
    array_writer_divide(&state->writer, choose_bucket_cells(state));
    restart_list(state, (int64_t)first);
    for (size_t i = 0, flush_at = 0; i < parsed->top_count && !state->writer.out->failed; i++) {
        prefetch_symbol(state, parsed->top[min_u64(i + LOOKAHEAD, parsed->top_count - 1)]);
        expand(state, parsed->top[i]);
        if (state->list.count >= flush_at) {
            flush_roots(state, false);
            flush_at = 2 * state->list.count + 1024;
        }
    }
    cover_cell(state);
    assert(state->writer.out->failed || state->list.offset + 1 == state->writer.shape.length);
    flush_roots(state, true);
}

static void estimate_widths(layout *state) {
    const parse *parsed = state->parsed;
    uint64_t length = parse_expanded_length(parsed) + 1;
    uint64_t bits = 0;
    for (uint32_t label = 0; label < parsed->label_count; label++)
        bits += bit_width((uint64_t)llabs(state->differences[label]));
    state->length = (double)length;
    state->value_bits = SPREAD_BITS + (double)bits / (double)max_u64(parsed->label_count, 1);
    state->child_bits = END_BITS + 3 + bit_width(parsed->rule_count);
}

rlcst_status array_build(const parse *parsed, const int64_t *differences, uint64_t first, array_plan plan,
                         buffer *out, rlcst_error *error) {
    layout state = {parsed, differences, plan, NULL, .length = 0};
    uint8_t *lines = memory_zeroed(parsed->rule_count + 1, sizeof(rule_layout));
    if (!lines)
        return fail_memory(error);
    state.rules = (rule_layout *)(lines + (CACHE_LINE - (uintptr_t)lines % CACHE_LINE) % CACHE_LINE);
    estimate_widths(&state);
    count_uses(&state);
    state.writer = array_writer_begin(out, (uint64_t)state.length, plan);
    for (size_t i = 0; i < parsed->rule_count && !out->failed; i++)
        if (state.rules[i].uses)
            lay_out_rule(&state, i);
    if (!out->failed)
        lay_out_top(&state, first);
    free(lines);
    free(state.list.slots);
    free(state.stack);
    return array_writer_finish(&state.writer, error);
}
