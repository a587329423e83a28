#include "grammar/array/writer.h"

#include "grammar/array/minima.h"
#include "support/base/memory.h"
#include <inttypes.h>

/* The section starts with the length, the scale and the bytes of the nodes. */
enum { NODES_OFFSET = 24 };

array_writer array_writer_begin(buffer *out, uint64_t length, array_plan plan) {
    buffer_extend(out, NODES_OFFSET);
    return (array_writer){out, plan, .shape = {.length = length}};
}

void array_writer_divide(array_writer *writer, uint64_t bucket_cells) {
    writer->shape.scale = UINT64_MAX / bucket_cells;
    writer->shape.bucket_count = array_bucket(&writer->shape, writer->shape.length - 1) + 1;
}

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

static bool fits(const array_writer *writer, size_t slots, size_t children) {
    if (children == 0 && !writer->plan.minima)
        return slots <= NODE_MAX_LITERALS;
    return slots <= NODE_MAX_SLOTS && children <= NODE_MAX_CHILDREN;
}

static uint64_t cells_of(const slot *slots, size_t count) {
    return slots[count - 1].offset + slots[count - 1].cells - slots[0].offset;
}

static void put_children(bit_sink *sink, const slot *slots, size_t count, const list_node *node) {
    for (size_t i = 0; node->children < count && i < count; i += 8)
        sink_put(sink, node->mask >> i & 255, 8);
    for (uint64_t rest = node->mask; rest; rest &= rest - 1) {
        size_t i = lowest_bit(rest);
        uint64_t end = i + 1 < count ? slots[i + 1].offset - slots[0].offset : cells_of(slots, count);
        store_u64(sink->at, end);
        sink->at += 1U << node->end_shift;
    }
    for (uint64_t rest = node->mask; rest; rest &= rest - 1)
        sink_put(sink, slots[lowest_bit(rest)].address, node->address_width);
    sink_put(sink, 0, (8 - sink->used) % 8);
}

static void put_minima(array_writer *writer, uint64_t address) {
    const uint8_t *nodes = writer->out->bytes + NODES_OFFSET;
    list_node written = list_of(nodes + address, load_u32(nodes + address));
    node_minima minima = list_count_minima(nodes, &written);
    buffer_put_varint(writer->out, 2 * minima.count + minima.last);
}

/* The slots fit in one node. A root's values are not shifted down to 0. */
static slot put_list(array_writer *writer, const slot *slots, size_t count, bool root) {
    assert(count > 0);
    slot whole = {slots[0].offset, cells_of(slots, count), slots[0].least, writer->out->size - NODES_OFFSET,
                  1};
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
    int64_t base = root ? 0 : whole.least;
    assert(fits(writer, count, node.children));
    node.value_width = packed_width((uint64_t)(most - base));
    node.address_width = (unsigned)max_u64(bit_width(addresses), NODE_MIN_ADDRESS_WIDTH);
    node.end_shift = bit_width((packed_width(last_end) - 1) / 8);
    writer->height = max_u64(writer->height, whole.height);

    size_t size = NODE_HEADER_BYTES + (node.children && node.children < count ? divide_up(count, 8) : 0) +
                  (node.children << node.end_shift) + divide_up(node.children * node.address_width, 8) +
                  divide_up(count * node.value_width, 8);
    bit_sink sink = {buffer_extend(writer->out, size), 0, 0};
    if (!sink.at)
        return whole;
    unsigned shape = node.end_shift << 6 | (node.address_width - NODE_MIN_ADDRESS_WIDTH) << 8;
    sink_put(&sink, header_make(node.value_width, node.children, node.slots | (node.children ? shape : 0)),
             8 * NODE_HEADER_BYTES);
    if (node.children)
        put_children(&sink, slots, count, &node);
    for (size_t i = 0; i < count; i++)
        sink_put(&sink, (uint64_t)(slots[i].least - base), node.value_width);
    if (writer->plan.minima && node.children)
        put_minima(writer, whole.address);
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
    size_t most = writer->plan.minima ? NODE_MAX_SLOTS : NODE_MAX_LITERALS, kept = 0;
    for (size_t first = 0; first < count;) {
        size_t run = 0;
        while (first + run < count && run < most && slots[first + run].address == LITERAL)
            run++;
        bool grouped = run >= NODE_MAX_SLOTS / 3;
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
    if (!fits(writer, count, count_children(slots, count)) && count > NODE_MAX_SLOTS)
        count = group_literals(writer, slots, count);
    for (size_t children; !fits(writer, count, children = count_children(slots, count));) {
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
    slot whole = {first.offset, copies * fields[1] + has_child,
                  first.least + (step < 0 ? step * (int64_t)(copies - 1) : 0),
                  writer->out->size - NODES_OFFSET, first.height + 1};
    writer->height = max_u64(writer->height, whole.height);
    unsigned width = packed_width(fields[0] | fields[1] | fields[2] | fields[3]);
    bit_sink sink = {buffer_extend(writer->out, NODE_HEADER_BYTES + divide_up(POWER_FIELDS * width, 8)), 0,
                     0};
    if (!sink.at)
        return whole;
    unsigned flags = (step < 0 ? POWER_FALLS : 0U) | (has_child ? POWER_HAS_CHILD : 0U);
    sink_put(&sink, header_make(width, NODE_POWER, flags), 8 * NODE_HEADER_BYTES);
    for (size_t i = 0; i < POWER_FIELDS; i++)
        sink_put(&sink, fields[i], width);
    return whole;
}

void array_writer_root(array_writer *writer, slot *slots, size_t count) {
    slot root = put_tree(writer, slots, count, true);
    if (MEMORY_RESERVE(writer->roots, writer->root_capacity, writer->root_count + 1))
        writer->roots[writer->root_count++] = (array_root){root.offset, root.address};
    else
        writer->out->failed = true;
}

static void put_directory(array_writer *writer) {
    array *shape = &writer->shape;
    shape->start_width = packed_width(shape->length);
    shape->address_width = packed_width(shape->node_bytes);
    uint64_t bits = shape->bucket_count * (shape->start_width + shape->address_width);
    bit_sink sink = {buffer_extend(writer->out, 8 * divide_up(bits, 64)), 0, 0};
    if (!sink.at || !writer->roots)
        return;
    shape->directory = sink.at;
    for (uint64_t bucket = 0, root = 0; bucket < shape->bucket_count; bucket++) {
        root += root + 1 < writer->root_count && array_bucket(shape, writer->roots[root + 1].start) == bucket;
        sink_put(&sink, writer->roots[root].start, shape->start_width);
        sink_put(&sink, writer->roots[root].address, shape->address_width);
    }
}

static bool put_minima_tree(const array *shape, buffer *out) {
    job work;
    job_init(&work, 1);
    spill_list buckets = spill_make(&work, sizeof(minimum)), tree = spill_make(&work, 1);
    spill_writer entries = spill_writer_open(&buckets);
    for (uint64_t bucket = 0; bucket < shape->bucket_count; bucket++)
        *(minimum *)spill_push(&entries) = array_bucket_minimum(shape, bucket);
    bit_writer bits = bit_writer_open(&tree);
    bool ok = spill_writer_close(&entries) && minima_tree_put(&buckets, &bits);
    ok = bit_writer_close(&bits) && ok && spill_into_buffer(&tree, out);
    spill_free(&buckets);
    spill_free(&tree);
    return ok;
}

rlcst_status array_writer_finish(array_writer *writer, rlcst_error *error) {
    buffer *out = writer->out;
    writer->shape.node_bytes = out->size - NODES_OFFSET;
    buffer_align(out, 8);
    put_directory(writer);
    free(writer->roots);
    if (out->failed)
        return fail_memory(error);
    build_limits most = writer->plan.most;
    if (writer->height > most.array_height || writer->shape.node_bytes > most.array_bytes)
        return FAIL(error, RLCST_ERROR_LIMIT,
                    "a grammar is past the limit of %" PRIu64 " bytes or %" PRIu64
                    " levels: split the collection",
                    most.array_bytes, most.array_height);
    uint64_t front[] = {writer->shape.length, writer->shape.scale, writer->shape.node_bytes};
    memcpy(out->bytes, front, NODES_OFFSET);
    writer->shape.nodes = out->bytes + NODES_OFFSET;
    if (writer->plan.minima && !put_minima_tree(&writer->shape, out))
        out->failed = true;
    return out->failed ? fail_memory(error) : RLCST_OK;
}
