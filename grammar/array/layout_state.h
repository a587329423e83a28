/* What the steps of laying out an array share. layout.c decides which rules become nodes and writes them,
 * roots.c writes the top level, and both expand symbols and place nodes through leaves.c. */
#ifndef GRAMMAR_ARRAY_LAYOUT_STATE_H
#define GRAMMAR_ARRAY_LAYOUT_STATE_H

#include "grammar/array/plan.h"
#include "grammar/array/writer.h"
#include "grammar/parse/symbols.h"

/* The section starts with the length, the scale and the bytes of the nodes. */
enum { NODES_OFFSET = 24 };

/* How a symbol appears in its parents. Its leaves are the labels and nodes that it expands to. */
typedef struct outline {
    uint64_t leaves, slots, children; /* `slots` as a node of its own would have them */
    unsigned height;
    bool starts_with_child, ends_with_child;
} outline;

static const outline LABEL_OUTLINE = {1, 2, 0, 0, false, false};

/* The cell where two symbols meet takes one slot, unless it lies in a child on both sides. */
static ALWAYS_INLINE outline outline_join(outline left, outline right) {
    return (outline){left.leaves + right.leaves,
                     left.slots + right.slots - !(left.ends_with_child & right.starts_with_child),
                     left.children + right.children,
                     left.height > right.height ? left.height : right.height,
                     left.starts_with_child,
                     right.ends_with_child};
}

/* A rule with more leaves is always a node, which bounds the memory that expanding one symbol takes. */
enum { OUTLINE_BITS = 15, MAX_COPIED_LEAVES = (1 << (OUTLINE_BITS - 1)) - 1 };

typedef struct layout {
    parse *parsed;
    array_plan plan;
    scanner scans;
    spill_list rules; /* a record for each, see below */
    symbol_tables tables;
    unsigned word_size, value_size; /* in a record, and of a label's difference */
    spill_list *section;
    _Atomic uint64_t node_bytes;
    uint64_t height;
} layout;

/* A rule's record is its shape and then words. A rule that is copied has its two parts where a node has its
 * least value and its address. The shape holds the lowest byte of that address, the outline, and the flags
 * below. */
enum { RECORD_LENGTH, RECORD_SUM, RECORD_LEFT, RECORD_SECOND, RECORD_MINIMA };
enum { RECORD_LEAST = RECORD_LEFT, RECORD_ADDRESS = RECORD_SECOND };
enum { SHAPE_STARTS = 1, SHAPE_ENDS = 2, SHAPE_IS_NODE = 4, SHAPE_ENDS_WITH_LEAST = 8 };
enum { HEIGHT_SHIFT = 4, MAX_STORED_HEIGHT = 63, LEAVES_SHIFT = 10, ADDRESS_SHIFT = 56 };

static ALWAYS_INLINE uint64_t record_word(const layout *state, const uint8_t *record, unsigned word) {
    return word_get(record + sizeof(uint64_t), word, state->word_size);
}

static ALWAYS_INLINE int64_t record_signed(const layout *state, const uint8_t *record, unsigned word) {
    return word_get_signed(record + sizeof(uint64_t), word, state->word_size);
}

static ALWAYS_INLINE uint64_t shape_of(outline shape) {
    uint64_t counts = shape.leaves | shape.slots << OUTLINE_BITS | shape.children << 2 * OUTLINE_BITS;
    return counts << LEAVES_SHIFT | min_u64(shape.height, MAX_STORED_HEIGHT) << HEIGHT_SHIFT |
           (uint64_t)(shape.starts_with_child * SHAPE_STARTS | shape.ends_with_child * SHAPE_ENDS);
}

static ALWAYS_INLINE outline outline_of(uint64_t shape) {
    uint64_t counts = shape >> LEAVES_SHIFT, mask = low_mask(OUTLINE_BITS);
    return (outline){counts & mask,
                     counts >> OUTLINE_BITS & mask,
                     counts >> 2 * OUTLINE_BITS & mask,
                     shape >> HEIGHT_SHIFT & MAX_STORED_HEIGHT,
                     shape & SHAPE_STARTS,
                     shape & SHAPE_ENDS};
}

/* What a parent needs to know of a label or a rule. */
typedef struct symbol_facts {
    uint64_t length;
    int64_t sum; /* of its differences */
    outline shape;
} symbol_facts;

/* Both readings are made and one is kept, as labels and rules come in no order that a branch could predict.
 */
static ALWAYS_INLINE symbol_facts layout_next(const layout *state, symbol_items *items, uint64_t symbol) {
    uint64_t is_rule = 0 - (uint64_t)(symbol >= items->label_count);
    uint64_t label_sum = (uint64_t)word_get_signed(items->label, 0, state->value_size);
    uint64_t sum = (uint64_t)record_signed(state, items->rule, RECORD_SUM);
    uint64_t length = record_word(state, items->rule, RECORD_LENGTH), shape = load_u64(items->rule);
    symbols_next(items, symbol);
    return (symbol_facts){(length & is_rule) | (1 & ~is_rule),
                          (int64_t)((sum & is_rule) | (label_sum & ~is_rule)),
                          outline_of((shape & is_rule) | (shape_of(LABEL_OUTLINE) & ~is_rule))};
}

/* ---- leaves.c ---- */

/* About the scratch space of a step that expands symbols, for each leaf. */
enum { LEAF_BYTES = 200 };

typedef struct leaves {
    size_t count;
    /* Twice a label's difference; or twice the place of a node's record in `nodes`, plus 1. */
    int64_t *codes;
    uint8_t *nodes;
} leaves;

/* Expands symbols that have `leaf_count` leaves in all. A failure sets part->failed. */
leaves leaves_expand(const layout *state, batch *part, const uint64_t *symbols, size_t count,
                     size_t leaf_count);

/* Turns leaves into slots. `value` is that of the cell at `offset`, where the next leaf starts. */
typedef struct slot_maker {
    uint64_t offset;
    int64_t value;
    bool covered; /* that cell is the last of a child */
} slot_maker;

/* Writes at most one slot for each of the leaves [first, end), and with `closes` one for the last cell.
 * Returns how many. */
size_t leaves_to_slots(const layout *state, const leaves *all, size_t first, size_t end, bool closes,
                       slot_maker *maker, slot *slots);

/* Writes some nodes. It may be called twice, and must then do the same. */
typedef void (*node_job)(void *context, array_writer *writer);

/* Appends a batch's nodes to the section, which takes one turn. *moved is to be added to the addresses that
 * `write` has seen. */
RLCST_MUST_CHECK bool leaves_write(layout *state, batch *part, const leaves *all, node_job write,
                                   void *context, uint64_t *moved);

/* ---- roots.c ---- */

/* Writes the top level, the directory and the tree of minima, and fills in the section's start. */
RLCST_MUST_CHECK bool layout_top(layout *state, uint64_t first);

#endif
