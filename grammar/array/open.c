/* The checks are what lets the queries test nothing:
 * children come before their parents, every length adds up, and every stored minimum is true. */
#include "grammar/array/open.h"

#include "grammar/array/minima.h"
#include "grammar/array/node.h"

#include "support/base/memory.h"

#define VALUE_LIMIT ((uint64_t)1 << ARRAY_VALUE_BITS)

/* From its start, about so many bytes of a node say how many cells it has. */
enum { USUAL_FRONT_BYTES = 24 };

/* No node is shorter than this, so each has a mark of its own. */
enum { MARK_BYTES = 4 };

typedef struct checker {
    const array *cells;
    bool minima;
    /* For each node so far: its height times MARK_BYTES plus its address modulo that; ROOT_ONLY for the
     * height where its least value is not 0. */
    uint8_t *marks;
    array_shape shape;
    const char *fault;
} checker;

enum { ROOT_ONLY = 63, SCOUTED_BYTES = 384 };

static size_t reject(checker *state, const char *fault) {
    state->fault = fault;
    return 0;
}

/* 0 unless a node starts there. */
static unsigned height_at(const checker *state, uint64_t address) {
    uint8_t mark = address < state->cells->node_bytes ? state->marks[address / MARK_BYTES] : 0;
    return mark % MARK_BYTES == address % MARK_BYTES ? mark / MARK_BYTES : 0;
}

/* The cells of a child, or 0 if it is none; raises *height above it. */
static uint64_t check_child(const checker *state, uint64_t address, unsigned *height) {
    unsigned below = height_at(state, address);
    if (below == 0 || below > ARRAY_MAX_HEIGHT)
        return 0;
    *height = (unsigned)max_u64(*height, below + 1);
    return node_cells(state->cells->nodes + address);
}

/* Each of these returns the node's size, or 0 after it has set the fault. */
static size_t check_power(checker *state, const uint8_t *bytes, size_t room, unsigned *height) {
    uint32_t header = load_u32(bytes);
    size_t size = power_bytes(header);
    if (size > room)
        return reject(state, "a node is cut short");
    power_node power = power_of(bytes, header);
    if (power.copies == 0 || power.period == 0 ||
        max_u64(power.period, power.step) >= VALUE_LIMIT / power.copies)
        return reject(state, "a run-length rule is empty or too large");
    if (power.has_child ? check_child(state, power.address, height) != power.period + 1 : power.period != 1)
        return reject(state, "a run-length rule does not match its child");
    state->shape.slots++;
    return size;
}

static size_t check_thinned(checker *state, uint32_t header, size_t room) {
    if (state->minima || header_rest(header) == 0 || thinned_bytes(header) > room)
        return reject(state, "a thinned node is out of place or cut short");
    state->shape.slots += divide_up(header_rest(header), NODE_THINNED_STEP);
    return thinned_bytes(header);
}

static bool check_ends(const checker *state, const list_node *list, unsigned *height) {
    unsigned child = 0;
    for (uint64_t rest = list->mask; rest; rest &= rest - 1, child++) {
        unsigned slot = lowest_bit(rest);
        uint64_t cells = check_child(state, list_address(list, child), height);
        uint64_t start = list_offset(list, slot, child), end = list_end_after(list, child + 1);
        bool may_share = slot + 1 < list->slots;
        if (cells == 0 || end <= start || end >= VALUE_LIMIT ||
            (start + cells != end && start + cells != end + may_share))
            return false;
    }
    return true;
}

static size_t check_minima(checker *state, const list_node *list, size_t room, bool *root_only) {
    node_minima counted = list_count_minima(state->cells->nodes, list);
    *root_only = counted.least > 0;
    span trailer = {list_trailer(list), room, 0, false};
    if (list->children && span_varint(&trailer) != 2 * counted.count + counted.last)
        reject(state, "a node miscounts its minima");
    return trailer.at;
}

static size_t check_list(checker *state, const uint8_t *bytes, size_t room, unsigned *height,
                         bool *root_only) {
    list_node list = list_of(bytes, load_u32(bytes));
    size_t size = (size_t)(list_trailer(&list) - bytes);
    if (list.slots == 0 || list.children > NODE_MAX_CHILDREN || count_bits(list.mask) != list.children ||
        (list.slots > NODE_MAX_SLOTS && (list.children || state->minima)))
        return reject(state, "a node's header is malformed");
    if (size > room)
        return reject(state, "a node is cut short");
    if (!check_ends(state, &list, height))
        return reject(state, "a rule refers to a later one, or its lengths do not add up");
    state->shape.slots += list.slots;
    return state->minima ? size + check_minima(state, &list, room - size, root_only) : size;
}

static void prefetch_child(const checker *state, uint64_t address) {
    if (address < state->cells->node_bytes) {
        __builtin_prefetch(state->marks + address / MARK_BYTES);
        __builtin_prefetch(state->cells->nodes + address);
        __builtin_prefetch(state->cells->nodes + address + USUAL_FRONT_BYTES);
    }
}

/* Checking a node waits for each of its children, unless a scout some nodes ahead has asked for them. Returns
 * the address after the node at `address`, which may be any bytes. */
static uint64_t scout(const checker *state, uint64_t address) {
    const uint8_t *bytes = state->cells->nodes + address;
    uint32_t header = load_u32(bytes);
    if (header_children(header) >= NODE_THINNED)
        return address + (header_children(header) == NODE_POWER ? power_bytes : thinned_bytes)(header);
    list_node list = list_of(bytes, header);
    uint64_t end = address + (uint64_t)(list_trailer(&list) - bytes);
    if (end >= state->cells->node_bytes)
        return end;
    for (unsigned child = 0; child < list.children; child++)
        prefetch_child(state, list_address(&list, child));
    while (state->minima && list.children && end < state->cells->node_bytes &&
           state->cells->nodes[end++] & 128)
        continue;
    return end;
}

static void check_nodes(checker *state) {
    const array *cells = state->cells;
    for (uint64_t address = 0, scouted = 0; address < cells->node_bytes && !state->fault;) {
        while (scouted < min_u64(address + SCOUTED_BYTES, cells->node_bytes))
            scouted = scout(state, scouted);
        const uint8_t *bytes = cells->nodes + address;
        uint32_t header = load_u32(bytes);
        size_t room = cells->node_bytes - address, size;
        unsigned height = 1;
        bool root_only = false;
        if (header_value_width(header) == 0 || header_value_width(header) > ARRAY_VALUE_BITS)
            size = reject(state, "a node's values have an impossible width");
        else if (header_children(header) == NODE_POWER)
            size = check_power(state, bytes, room, &height);
        else if (header_children(header) == NODE_THINNED)
            size = check_thinned(state, header, room);
        else
            size = check_list(state, bytes, room, &height, &root_only);
        if (height > ARRAY_MAX_HEIGHT)
            reject(state, "the grammar is too high");
        state->marks[address / MARK_BYTES] =
            (uint8_t)((root_only ? ROOT_ONLY : height) * MARK_BYTES + address % MARK_BYTES);
        state->shape.height = (unsigned)max_u64(state->shape.height, height);
        state->shape.nodes++;
        address += size;
    }
}

/* The roots tile the array, and each bucket names the last that starts in or before it. */
static void check_directory(checker *state) {
    const array *cells = state->cells;
    array_root last = {0, 0};
    uint64_t end = 0;
    for (uint64_t bucket = 0; bucket < cells->bucket_count; bucket++) {
        array_root root = array_root_of_bucket(cells, bucket);
        if (bucket > 0 && root.start == last.start && root.address == last.address)
            continue;
        if ((root.start != end && root.start + 1 != end) || root.start >= cells->length ||
            array_bucket(cells, root.start) != bucket || height_at(state, root.address) == 0) {
            reject(state, "the directory does not match the roots");
            return;
        }
        end = root.start + node_cells(cells->nodes + root.address);
        last = root;
    }
    if (end != cells->length)
        reject(state, "the roots do not add up to the array's length");
}

static void check_buckets(checker *state) {
    const array *cells = state->cells;
    bool holds = minima_tree_adds_up(&cells->minima);
    for (uint64_t bucket = 0; holds && bucket < cells->bucket_count; bucket++)
        holds = minima_tree_has(&cells->minima, bucket, array_bucket_minimum(cells, bucket));
    if (!holds)
        reject(state, "what follows the directory does not match the roots");
}

static rlcst_status check(const array *cells, bool minima, const char *name, array_shape *shape,
                          rlcst_error *error) {
    checker state = {cells, minima, memory_zeroed(cells->node_bytes / MARK_BYTES + 1, 1), .fault = NULL};
    if (!state.marks)
        return fail_memory(error);
    check_nodes(&state);
    if (!state.fault)
        check_directory(&state);
    free(state.marks);
    if (!state.fault && minima)
        check_buckets(&state);
    *shape = state.shape;
    return state.fault ? fail_damaged(error, name, state.fault) : RLCST_OK;
}

rlcst_status array_open(array *cells, span in, const char *name, uint64_t length, bool minima,
                        array_shape *shape, rlcst_error *error) {
    array read = {0};
    read.length = span_u64(&in);
    read.scale = span_u64(&in);
    read.node_bytes = span_u64(&in);
    if (read.length != length || length == 0 || length >= VALUE_LIMIT)
        return fail_damaged(error, name, "it is missing or has the wrong length");
    read.nodes = span_take(&in, read.node_bytes, 1);
    span_align(&in, 8);
    read.start_width = packed_width(length);
    read.address_width = packed_width(read.node_bytes);
    read.bucket_count = array_bucket(&read, length - 1) + 1;
    read.directory =
        span_take(&in, divide_up(read.bucket_count * (read.start_width + read.address_width), 64), 8);
    if (minima)
        minima_tree_take(&read.minima, &in, read.bucket_count);
    if (in.failed || in.at != in.size)
        return fail_damaged(error, name, "its sizes do not fit together");
    rlcst_status status = shape ? check(&read, minima, name, shape, error) : RLCST_OK;
    if (status == RLCST_OK)
        *cells = read;
    return status;
}
