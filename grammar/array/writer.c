#include "grammar/array/writer.h"

#include "support/succinct/packed.h"

/* Packs fields into zeroed bytes from left to right. */
typedef struct bit_sink {
    uint8_t *at;
    uint64_t pending;
    unsigned used;
} bit_sink;

static void sink_put(bit_sink *sink, uint64_t value, unsigned width) {
    sink->pending |= value << sink->used;
    sink->used += width;
    store_u64(sink->at, sink->pending);
    sink->at += sink->used / 8;
    sink->pending >>= sink->used & ~7U;
    sink->used %= 8;
}

/* An address field that array_writer_move has to change: its place in bits, above its width. */
enum { FIXUP_WIDTH_BITS = 6 };

static void sink_address(array_writer *writer, bit_sink *sink, uint64_t address, unsigned width) {
    if (address >= writer->base)
        buffer_put_u64(&writer->fixups, (8 * (uint64_t)(sink->at - writer->nodes.bytes) + sink->used)
                                                << FIXUP_WIDTH_BITS |
                                            width);
    sink_put(sink, address, width);
}

static bool fits(const array_writer *writer, size_t slots, size_t children) {
    if (children == 0 && !writer->minima)
        return slots <= NODE_MAX_LITERALS;
    return slots <= NODE_MAX_SLOTS && children <= NODE_MAX_CHILDREN;
}

static uint64_t cells_of(const slot *slots, size_t count) {
    return slots[count - 1].offset + slots[count - 1].cells - slots[0].offset;
}

static void put_children(array_writer *writer, bit_sink *sink, const slot *slots, size_t count,
                         const list_node *node) {
    for (size_t i = 0; node->children < count && i < count; i += 8)
        sink_put(sink, node->mask >> i & 255, 8);
    for (uint64_t rest = node->mask; rest; rest &= rest - 1) {
        size_t i = lowest_bit(rest);
        uint64_t end = i + 1 < count ? slots[i + 1].offset - slots[0].offset : cells_of(slots, count);
        store_u64(sink->at, end);
        sink->at += 1U << node->end_shift;
    }
    for (uint64_t rest = node->mask; rest; rest &= rest - 1)
        sink_address(writer, sink, slots[lowest_bit(rest)].address, node->address_width);
    sink_put(sink, 0, (8 - sink->used) % 8);
}

/* A cell that a child shares with the next slot counts for that one. */
static void count_minima(const slot *slots, size_t count, slot *whole) {
    for (size_t i = 0; i < count; i++) {
        bool is_least = slots[i].least == whole->least;
        bool shares = i + 1 < count && slots[i].offset + slots[i].cells > slots[i + 1].offset;
        whole->ends_with_least = is_least & slots[i].ends_with_least;
        whole->minima += is_least ? slots[i].minima - (shares & slots[i].ends_with_least) : 0;
    }
}

/* Fewer literals in a row would save less than their node and its place in the parent take. */
enum { LEAST_THINNED = 7 };

static slot put_thinned(array_writer *writer, const slot *slots, size_t count, bool root) {
    slot whole = {slots[0].offset, count, INT64_MAX, array_writer_end(writer), .height = 1};
    int64_t most = INT64_MIN;
    for (size_t back = 0; back < count; back += NODE_THINNED_STEP) {
        int64_t value = slots[count - 1 - back].least;
        whole.least = value < whole.least ? value : whole.least;
        most = value > most ? value : most;
    }
    int64_t base = root ? 0 : whole.least;
    unsigned width = packed_width((uint64_t)(most - base));
    uint32_t header = header_make(width, NODE_THINNED, (unsigned)count);
    writer->height = max_u64(writer->height, 1);
    bit_sink sink = {buffer_extend(&writer->nodes, thinned_bytes(header)), 0, 0};
    if (sink.at)
        sink_put(&sink, header, 8 * NODE_HEADER_BYTES);
    for (size_t back = 0; sink.at && back < count; back += NODE_THINNED_STEP)
        sink_put(&sink, (uint64_t)(slots[count - 1 - back].least - base), width);
    return whole;
}

/* The slots fit in one node. A root's values are not shifted down to 0. */
static slot put_list(array_writer *writer, const slot *slots, size_t count, bool root) {
    assert(count > 0);
    slot whole = {slots[0].offset, cells_of(slots, count), slots[0].least, array_writer_end(writer),
                  .height = 1};
    list_node node = {.slots = (unsigned)count};
    int64_t most = whole.least;
    uint64_t addresses = 0, last_end = 0;
    for (size_t i = 0; i < count; i++) {
        whole.least = slots[i].least < whole.least ? slots[i].least : whole.least;
        most = slots[i].least > most ? slots[i].least : most;
        if (slots[i].address == LITERAL)
            continue;
        node.mask |= (uint64_t)1 << i;
        node.children++;
        addresses |= slots[i].address;
        last_end = slots[i].offset + slots[i].cells - whole.offset;
        whole.height = (unsigned)max_u64(whole.height, slots[i].height + 1);
    }
    if (writer->thins && !node.children && count >= LEAST_THINNED)
        return put_thinned(writer, slots, count, root);
    int64_t base = root ? 0 : whole.least;
    assert(fits(writer, count, node.children));
    node.value_width = packed_width((uint64_t)(most - base));
    node.address_width = (unsigned)max_u64(bit_width(addresses), NODE_MIN_ADDRESS_WIDTH);
    node.end_shift = bit_width((packed_width(last_end) - 1) / 8);
    writer->height = max_u64(writer->height, whole.height);

    size_t size = NODE_HEADER_BYTES + (node.children && node.children < count ? divide_up(count, 8) : 0) +
                  (node.children << node.end_shift) + divide_up(node.children * node.address_width, 8) +
                  divide_up(count * node.value_width, 8);
    bit_sink sink = {buffer_extend(&writer->nodes, size), 0, 0};
    if (!sink.at)
        return whole;
    unsigned shape = node.end_shift << 6 | (node.address_width - NODE_MIN_ADDRESS_WIDTH) << 8;
    sink_put(&sink, header_make(node.value_width, node.children, node.slots | (node.children ? shape : 0)),
             8 * NODE_HEADER_BYTES);
    if (node.children)
        put_children(writer, &sink, slots, count, &node);
    for (size_t i = 0; i < count; i++)
        sink_put(&sink, (uint64_t)(slots[i].least - base), node.value_width);
    if (writer->minima)
        count_minima(slots, count, &whole);
    if (writer->minima && node.children)
        buffer_put_varint(&writer->nodes, 2 * whole.minima + whole.ends_with_least);
    return whole;
}

static size_t count_children(const slot *slots, size_t count) {
    size_t children = 0;
    for (size_t i = 0; i < count; i++)
        children += slots[i].address != LITERAL;
    return children;
}

/* Replaces each long run of literals with nodes of literals alone, which need no search. */
static size_t group_literals(array_writer *writer, slot *slots, size_t count) {
    size_t most = writer->minima ? NODE_MAX_SLOTS : NODE_MAX_LITERALS, kept = 0;
    for (size_t first = 0; first < count;) {
        size_t run = 0;
        while (first + run < count && run < most && slots[first + run].address == LITERAL)
            run++;
        bool grouped = run >= (writer->thins ? LEAST_THINNED : NODE_MAX_SLOTS / 3);
        slots[kept++] = grouped ? put_list(writer, slots + first, run, false) : slots[first];
        first += grouped ? run : 1;
    }
    return kept;
}

/* Replaces the slots with full nodes of them, but leaves alone the few that hold many of the cells. */
static size_t group_evenly(array_writer *writer, slot *slots, size_t count) {
    uint64_t heavy = cells_of(slots, count) / (NODE_MAX_CHILDREN / 2);
    size_t kept = 0;
    for (size_t first = 0; first < count;) {
        size_t end = first, children = 0;
        while (end < count && slots[end].cells <= max_u64(heavy, 1) &&
               fits(writer, end + 1 - first, children += slots[end].address != LITERAL))
            end++;
        slots[kept++] = end > first + 1 ? put_list(writer, slots + first, end - first, false) : slots[first];
        first = max_u64(end, first + 1);
    }
    return kept;
}

/* Replaces with a node the window of slots that brings the list nearest to fitting for each cell that it puts
 * one level down. */
static size_t group_lightest(array_writer *writer, slot *slots, size_t count, size_t children) {
    size_t extra_slots = count - min_u64(count, NODE_MAX_SLOTS);
    size_t extra_children = children - min_u64(children, NODE_MAX_CHILDREN);
    size_t best_first = 0, best_end = count, end = 0, inside = 0;
    double best_cost = -1;
    for (size_t first = 0; first + 1 < count; inside -= slots[first++].address != LITERAL) {
        while (end < count && (end < first + 2 || end - first <= extra_slots || inside <= extra_children) &&
               end - first < NODE_MAX_SLOTS && inside + (slots[end].address != LITERAL) <= NODE_MAX_CHILDREN)
            inside += slots[end++].address != LITERAL;
        double gain = (double)min_u64(end - first - 1, extra_slots) / (double)NODE_MAX_SLOTS +
                      (double)min_u64(inside - (inside > 0), extra_children) / (double)NODE_MAX_CHILDREN;
        double cost = (double)cells_of(slots + first, end - first) / (gain * gain * gain + 1e-12);
        if (best_cost < 0 || cost < best_cost) {
            best_cost = cost;
            best_first = first;
            best_end = end;
        }
    }
    slots[best_first] = put_list(writer, slots + best_first, best_end - best_first, false);
    memmove(slots + best_first + 1, slots + best_end, (count - best_end) * sizeof *slots);
    return count - (best_end - best_first - 1);
}

static slot put_tree(array_writer *writer, slot *slots, size_t count, bool root) {
    size_t children = count_children(slots, count);
    if ((!fits(writer, count, children) && count > NODE_MAX_SLOTS) || (writer->thins && children))
        count = group_literals(writer, slots, count);
    while (!fits(writer, count, children = count_children(slots, count))) {
        size_t full_nodes = count / NODE_MAX_SLOTS + children / NODE_MAX_CHILDREN;
        count = full_nodes >= NODE_MAX_CHILDREN ? group_evenly(writer, slots, count)
                                                : group_lightest(writer, slots, count, children);
    }
    return put_list(writer, slots, count, root);
}

slot array_writer_list(array_writer *writer, slot *slots, size_t count) {
    return put_tree(writer, slots, count, false);
}

slot array_writer_power(array_writer *writer, slot first, uint64_t copies, int64_t step) {
    bool has_child = first.address != LITERAL;
    uint64_t fields[POWER_FIELDS] = {copies, first.cells - has_child, (uint64_t)(step < 0 ? -step : step),
                                     has_child ? first.address : 0};
    slot whole = {first.offset,
                  copies * fields[1] + has_child,
                  first.least + (step < 0 ? step * (int64_t)(copies - 1) : 0),
                  array_writer_end(writer),
                  first.minima +
                      (step ? 0 : (copies - 1) * (first.minima - (has_child && first.ends_with_least))),
                  first.height + 1,
                  step <= 0 && first.ends_with_least};
    writer->height = max_u64(writer->height, whole.height);
    unsigned width = packed_width(fields[0] | fields[1] | fields[2] | fields[3]);
    bit_sink sink = {buffer_extend(&writer->nodes, NODE_HEADER_BYTES + divide_up(POWER_FIELDS * width, 8)), 0,
                     0};
    if (!sink.at)
        return whole;
    unsigned flags = (step < 0 ? POWER_FALLS : 0U) | (has_child ? POWER_HAS_CHILD : 0U);
    sink_put(&sink, header_make(width, NODE_POWER, flags), 8 * NODE_HEADER_BYTES);
    for (size_t i = 0; i + 1 < POWER_FIELDS; i++)
        sink_put(&sink, fields[i], width);
    if (has_child)
        sink_address(writer, &sink, first.address, width);
    return whole;
}

slot array_writer_root(array_writer *writer, slot *slots, size_t count) {
    return put_tree(writer, slots, count, true);
}

bool array_writer_move(array_writer *writer, uint64_t base) {
    assert(base >= writer->base);
    if (base != writer->base && bit_width(writer->base) != bit_width(base + writer->nodes.size))
        return false;
    for (size_t at = 0; at < writer->fixups.size; at += sizeof(uint64_t)) {
        uint64_t fixup = load_u64(writer->fixups.bytes + at), bit = fixup >> FIXUP_WIDTH_BITS;
        unsigned width = (unsigned)(fixup & low_mask(FIXUP_WIDTH_BITS));
        bits_set(writer->nodes.bytes, bit, width,
                 bits_get(writer->nodes.bytes, bit, width) + base - writer->base);
    }
    writer->base = base;
    return true;
}
