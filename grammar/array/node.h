/* A wide node of an array's grammar: a list of slots, each a literal cell or a child node.
 *
 * A slot stores the least value of its cells, and a cell is the sum of the slots on the way down to it. Below
 * the roots every node's least slot is 0, so the values that give access are also the minima of section 7.2
 * of Gagie, Navarro and Prezza. k differences span k + 1 cells, so a child's last cell may also be the first
 * of the next slot. It then belongs to that slot.
 *
 * A power node stands for a run-length rule: its slots are copies of one child, or literals, whose values are
 * an arithmetic progression.
 *
 * A thinned node, which only ISA has, stores every 16th of its literals, counted from the last. Any other
 * cell reads as the next stored one plus its distance from that, shifted up by ARRAY_VALUE_BITS. Steps of LF
 * then give its value. */
#ifndef GRAMMAR_ARRAY_NODE_H
#define GRAMMAR_ARRAY_NODE_H

#include "support/base/bits.h"

enum {
    NODE_HEADER_BYTES = 3,
    NODE_MAX_CHILDREN = 16,
    NODE_MAX_SLOTS = 62,      /* the mask of children and a mark at each end fill a word */
    NODE_MAX_LITERALS = 8191, /* in a node without children, in an array without minima */
    NODE_THINNED = 30,        /* in place of the number of children */
    NODE_POWER = 31,          /* the same */
    NODE_MIN_ADDRESS_WIDTH = 8,
    NODE_THINNED_STEP = 16,
    ARRAY_VALUE_BITS = 48, /* every cell, and every number of cells, is less than 2^48 */
};

/* The header's fields, from the lowest bit: value width (6), children (5), and 13 bits that hold the number
 * of slots if there is no child, else slots (6), log2 of the bytes of an end (2) and address width less 8
 * (5). */
static ALWAYS_INLINE unsigned header_value_width(uint32_t header) {
    return header & 63;
}

static ALWAYS_INLINE unsigned header_children(uint32_t header) {
    return header >> 6 & 31;
}

static ALWAYS_INLINE unsigned header_rest(uint32_t header) {
    return header >> 11 & NODE_MAX_LITERALS;
}

static inline uint32_t header_make(unsigned value_width, unsigned children, unsigned rest) {
    return value_width | children << 6 | rest << 11;
}

/* A node that is no power. Its bytes are the header, the mask (unless all slots are of one sort), the ends,
 * the children's addresses and the values. So all that leads to the next node lies within two cache lines.
 * With minima, a node that has children closes with a varint: twice the number of its cells that are least,
 * plus 1 if the last is. */
typedef struct list_node {
    const uint8_t *ends; /* for each child, the offset of the first cell after it */
    const uint8_t *addresses, *values;
    uint64_t mask; /* the slots that are children */
    unsigned slots, children, end_shift, value_width, address_width;
} list_node;

static ALWAYS_INLINE list_node list_with_children(const uint8_t *bytes, uint32_t header) {
    unsigned rest = header_rest(header), slots = rest & 63, children = header_children(header);
    unsigned end_shift = rest >> 6 & 3;
    unsigned mixed = 0U - (slots != children);
    const uint8_t *ends = bytes + NODE_HEADER_BYTES + ((slots + 7) / 8 & mixed);
    uint64_t mask = (load_u64(bytes + NODE_HEADER_BYTES) | ((uint64_t)(mixed & 1) - 1)) & low_mask(slots);
    unsigned address_width = (rest >> 8) + NODE_MIN_ADDRESS_WIDTH;
    const uint8_t *addresses = ends + (children << end_shift),
                  *values = addresses + (children * address_width + 7) / 8;
    return (list_node){
        ends, addresses, values, mask, slots, children, end_shift, header_value_width(header), address_width};
}

static ALWAYS_INLINE list_node list_of(const uint8_t *bytes, uint32_t header) {
    if (header_children(header))
        return list_with_children(bytes, header);
    return (list_node){bytes, bytes, bytes + NODE_HEADER_BYTES,  0, header_rest(header),
                       0,     0,     header_value_width(header), 0};
}

static ALWAYS_INLINE uint64_t list_value(const list_node *node, uint64_t slot) {
    return bits_get(node->values, slot * node->value_width, node->value_width);
}

static ALWAYS_INLINE uint64_t list_address(const list_node *node, unsigned child) {
    return bits_get(node->addresses, child * node->address_width, node->address_width);
}

/* Where child `count - 1` ends, or 0 for a count of 0. The load ends with that field, so no branch is needed;
 * the section's header keeps it in bounds. */
static ALWAYS_INLINE uint64_t list_end_after(const list_node *node, unsigned count) {
    uint64_t end = load_u64(node->ends + (count << node->end_shift) - 8) >> (64 - (8U << node->end_shift));
    return end & (0 - (uint64_t)(count != 0));
}

/* The offset of a slot's first cell, or the node's cells for slot `slots`. `before` is the number of children
 * in earlier slots. */
static ALWAYS_INLINE uint64_t list_offset(const list_node *node, unsigned slot, unsigned before) {
    uint64_t earlier = node->mask & low_mask(slot & 63);
    return list_end_after(node, before) + slot - highest_bit(earlier << 1 | 1);
}

static inline const uint8_t *list_trailer(const list_node *node) {
    return node->values + divide_up(node->slots * node->value_width, 8);
}

/* After the header come four fields of the value width: copies, period, step and the child's address. */
enum { POWER_FALLS = 1, POWER_HAS_CHILD = 2, POWER_FIELDS = 4 };

typedef struct power_node {
    uint64_t copies, period; /* a child has period + 1 cells; literals have period 1 */
    uint64_t step, address;
    bool falls, has_child;
} power_node;

static ALWAYS_INLINE power_node power_of(const uint8_t *bytes, uint32_t header) {
    const uint8_t *fields = bytes + NODE_HEADER_BYTES;
    unsigned width = header_value_width(header);
    return (power_node){bits_get(fields, 0, width),         bits_get(fields, width, width),
                        bits_get(fields, 2 * width, width), bits_get(fields, 3 * width, width),
                        header_rest(header) & POWER_FALLS,  header_rest(header) & POWER_HAS_CHILD};
}

static inline size_t power_bytes(uint32_t header) {
    return NODE_HEADER_BYTES + divide_up(POWER_FIELDS * header_value_width(header), 8);
}

static ALWAYS_INLINE uint64_t power_value(const power_node *node, uint64_t copy) {
    return (node->falls ? node->copies - 1 - copy : copy) * node->step;
}

/* The copies whose value is below `bound`, which is not 0. They are the first or the last ones. */
static inline uint64_t power_copies_below(const power_node *node, uint64_t bound) {
    return node->step ? min_u64((bound - 1) / node->step + 1, node->copies) : node->copies;
}

/* The first copy from `from` on, or the last before `end`, whose value is below `bound`; or UINT64_MAX. */
static inline uint64_t power_first_below(const power_node *node, uint64_t from, uint64_t bound) {
    uint64_t below = power_copies_below(node, bound);
    uint64_t copy = node->falls ? max_u64(from, node->copies - below) : from;
    return copy < (node->falls ? node->copies : below) ? copy : UINT64_MAX;
}

static inline uint64_t power_last_below(const power_node *node, uint64_t end, uint64_t bound) {
    uint64_t below = power_copies_below(node, bound);
    end = node->falls ? end : min_u64(end, below);
    return end > (node->falls ? node->copies - below : 0) ? end - 1 : UINT64_MAX;
}

static inline size_t thinned_bytes(uint32_t header) {
    return NODE_HEADER_BYTES +
           divide_up(divide_up(header_rest(header), NODE_THINNED_STEP) * header_value_width(header), 8);
}

static ALWAYS_INLINE uint64_t thinned_value(const uint8_t *bytes, uint32_t header, uint64_t offset) {
    uint64_t from_last = header_rest(header) - 1 - offset;
    unsigned width = header_value_width(header);
    return bits_get(bytes + NODE_HEADER_BYTES, from_last / NODE_THINNED_STEP * width, width) +
           (from_last % NODE_THINNED_STEP << ARRAY_VALUE_BITS);
}

/* The number of cells in a node of any sort. */
static inline uint64_t node_cells(const uint8_t *bytes) {
    uint32_t header = load_u32(bytes);
    if (header_children(header) == NODE_POWER) {
        power_node power = power_of(bytes, header);
        return power.copies * power.period + power.has_child;
    }
    if (header_children(header) == NODE_THINNED)
        return header_rest(header);
    list_node list = list_of(bytes, header);
    return list_offset(&list, list.slots, list.children);
}

#endif
