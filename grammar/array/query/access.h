/* Reading cells: one, many in turn, or a range (Theorem 5 of Gagie, Navarro and Prezza). One of portable.h,
 * avx2.h and avx512.h is included first. */
#ifndef GRAMMAR_ARRAY_QUERY_ACCESS_H
#define GRAMMAR_ARRAY_QUERY_ACCESS_H

#include "grammar/array/array.h"
#include "grammar/array/node.h"

/* Queries advanced in turn: enough to keep the processor's miss buffers full. */
enum { GROUP = 32 };

/* On the way down to a cell. */
typedef struct descent {
    const uint8_t *bytes; /* the next node; NULL on arrival */
    uint64_t offset;      /* of the cell in that node */
    uint64_t value;       /* the sum of the slots so far */
} descent;

/* The benchmark defines this to count the nodes that a query reads. */
#ifndef ON_NODE_FETCH
#define ON_NODE_FETCH(bytes)
#endif

/* A node's later lines are asked for with its first, so that a node costs one wait and not two or three. */
static ALWAYS_INLINE const uint8_t *fetch_node(const array *cells, uint64_t address) {
    const uint8_t *bytes = cells->nodes + address;
    ON_NODE_FETCH(bytes);
    __builtin_prefetch(bytes);
    __builtin_prefetch(bytes + CACHE_LINE);
    return bytes;
}

static ALWAYS_INLINE const uint8_t *fetch_root(const array *cells, uint64_t address) {
    __builtin_prefetch(cells->nodes + address + 2 * CACHE_LINE);
    return fetch_node(cells, address);
}

static ALWAYS_INLINE void fetch_entry(const array *cells, uint64_t bucket) {
    __builtin_prefetch(cells->directory + bucket * (cells->start_width + cells->address_width) / 8);
}

static ALWAYS_INLINE descent descent_to(const array *cells, uint64_t cell) {
    array_root root = array_root_of_cell(cells, cell);
    return (descent){fetch_root(cells, root.address), cell - root.start, 0};
}

/* The slot that holds an offset, the children before it, and the offset within the slot. */
typedef struct slot_place {
    unsigned slot, child;
    bool is_child;
    uint64_t offset;
} slot_place;

static ALWAYS_INLINE slot_place find_slot(const list_node *list, uint64_t offset) {
    unsigned child = count_ends_upto(list, offset);
    uint64_t around = two_set_bits((list->mask | (uint64_t)1 << list->slots) << 1 | 1, child);
    uint64_t if_literal = lowest_bit(around) + (offset - list_end_after(list, child));
    unsigned next_child = highest_bit(around) - 1;
    unsigned slot = (unsigned)min_u64(if_literal, next_child);
    return (slot_place){slot, child, if_literal >= next_child, if_literal - slot};
}

/* Goes down one node, and returns the slot that it took. */
static ALWAYS_INLINE uint64_t descend(const array *cells, descent *at) {
    uint32_t header = load_u32(at->bytes);
    unsigned children = header_children(header);
    if (children == 0) {
        unsigned width = header_value_width(header);
        at->value += bits_get(at->bytes + NODE_HEADER_BYTES, at->offset * width, width);
        at->bytes = NULL;
        return at->offset;
    }
    if (UNLIKELY(children == NODE_THINNED)) {
        *at = (descent){NULL, at->offset, at->value + thinned_value(at->bytes, header, at->offset)};
        return at->offset;
    }
    if (UNLIKELY(children == NODE_POWER)) {
        power_node power = power_of(at->bytes, header);
        uint64_t copy = min_u64(at->offset / power.period, power.copies - 1);
        *at = (descent){power.has_child ? fetch_node(cells, power.address) : NULL,
                        at->offset - copy * power.period, at->value + power_value(&power, copy)};
        return copy;
    }
    list_node list = list_with_children(at->bytes, header);
    slot_place place = find_slot(&list, at->offset);
    *at = (descent){place.is_child ? fetch_node(cells, list_address(&list, place.child)) : NULL, place.offset,
                    at->value + list_value(&list, place.slot)};
    return place.slot;
}

static uint64_t get(const void *cells, uint64_t cell) {
    descent at = descent_to(cells, cell);
    do
        descend(cells, &at);
    while (at.bytes);
    return at.value;
}

static void get_group(const array *cells, const uint64_t *wanted, size_t count, uint64_t *values) {
    descent going[GROUP];
    uint8_t owner[GROUP];
    for (size_t i = 0; i < count; i++)
        fetch_entry(cells, array_bucket(cells, wanted[i]));
    for (size_t i = 0; i < count; i++) {
        going[i] = descent_to(cells, wanted[i]);
        owner[i] = (uint8_t)i;
    }
    for (size_t kept; count > 0; count = kept) {
        kept = 0;
        for (size_t i = 0; i < count; i++) {
            descent at = going[i];
            descend(cells, &at);
            values[owner[i]] = at.value;
            going[kept] = at;
            owner[kept] = owner[i];
            kept += at.bytes != NULL;
        }
    }
}

static void get_many(const void *cells, const uint64_t *wanted, size_t count, uint64_t *values) {
    for (size_t done = 0; done < count; done += GROUP)
        get_group(cells, wanted + done, min_u64(GROUP, count - done), values + done);
}

static void decode(const array *cells, const uint8_t *bytes, uint64_t from, uint64_t to, uint64_t base,
                   uint64_t *out);

static void decode_power(const array *cells, const power_node *power, uint64_t from, uint64_t to,
                         uint64_t base, uint64_t *out) {
    if (!power->has_child) {
        for (uint64_t copy = from; copy < to; copy++)
            *out++ = base + power_value(power, copy);
        return;
    }
    /* One period is decoded, and the others follow from it. */
    uint64_t rise = power->falls ? 0 - power->step : power->step;
    uint64_t done = 0;
    for (uint64_t copy = min_u64(from / power->period, power->copies - 1);
         done < min_u64(to - from, power->period); copy++) {
        uint64_t offset = from + done - copy * power->period;
        uint64_t count = min_u64(power->period + 1 - offset, to - from - done);
        decode(cells, cells->nodes + power->address, offset, offset + count, base + power_value(power, copy),
               out + done);
        done += count;
    }
    for (; done < to - from; done++)
        out[done] = out[done - power->period] + rise;
}

/* Writes the node's cells [from, to), which are not none. */
static void decode(const array *cells, const uint8_t *bytes, uint64_t from, uint64_t to, uint64_t base,
                   uint64_t *out) {
    uint32_t header = load_u32(bytes);
    if (header_children(header) == 0) {
        unpack_fields(bytes + NODE_HEADER_BYTES, header_value_width(header), from, to - from, base, out);
        return;
    }
    if (UNLIKELY(header_children(header) == NODE_THINNED)) {
        for (uint64_t offset = from; offset < to; offset++)
            *out++ = base + thinned_value(bytes, header, offset);
        return;
    }
    if (UNLIKELY(header_children(header) == NODE_POWER)) {
        power_node power = power_of(bytes, header);
        decode_power(cells, &power, from, to, base, out);
        return;
    }
    list_node list = list_with_children(bytes, header);
    slot_place place = from ? find_slot(&list, from) : (slot_place){0};
    for (unsigned child = place.child; child < list.children; child++)
        fetch_node(cells, list_address(&list, child));
    for (uint64_t at = from; at < to; place.slot++, place.offset = 0) {
        uint64_t value = base + list_value(&list, place.slot);
        if (!(list.mask >> place.slot & 1)) {
            out[at++ - from] = value;
            continue;
        }
        const uint8_t *child = cells->nodes + list_address(&list, place.child++);
        uint64_t end = min_u64(list_end_after(&list, place.child), to);
        decode(cells, child, place.offset, place.offset + (end - at), value, out + (at - from));
        at = end;
    }
}

static void range(const void *cells, uint64_t first, uint64_t count, uint64_t *values) {
    for (uint64_t at = first, end = first + count; at < end;) {
        array_root root = array_root_of_cell(cells, at);
        const uint8_t *bytes = fetch_root(cells, root.address);
        uint64_t stop = min_u64(root.start + node_cells(bytes), end);
        decode(cells, bytes, at - root.start, stop - root.start, 0, values + (at - first));
        at = stop;
    }
}

#endif
