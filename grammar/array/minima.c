/* Counting minima, and finding the m-th one (section 7.2 of Gagie, Navarro and Prezza). Recursion is on the
 * grammar's height, which is bounded. */
#include "grammar/array/minima.h"

#include <rlcst/core.h>

static uint64_t list_least(const list_node *node) {
    uint64_t least = UINT64_MAX;
    for (unsigned slot = 0; slot < node->slots; slot++)
        least = min_u64(least, list_value(node, slot));
    return least;
}

node_minima list_count_minima(const uint8_t *nodes, const list_node *node) {
    node_minima all = {list_least(node), 0, false};
    for (unsigned slot = 0, child = 0; slot < node->slots; slot++) {
        bool is_child = node->mask >> slot & 1;
        all.last = list_value(node, slot) == all.least;
        if (all.last && is_child) {
            const uint8_t *below = nodes + list_address(node, child);
            node_minima inner = node_minima_of(nodes, below);
            bool shared =
                list_offset(node, slot, child) + node_cells(below) > list_end_after(node, child + 1);
            all.count += inner.count - (shared && inner.last);
            all.last = inner.last;
        } else {
            all.count += all.last;
        }
        child += is_child;
    }
    return all;
}

node_minima node_minima_of(const uint8_t *nodes, const uint8_t *bytes) {
    uint32_t header = load_u32(bytes);
    if (header_children(header) == NODE_POWER) {
        power_node power = power_of(bytes, header);
        node_minima one =
            power.has_child ? node_minima_of(nodes, nodes + power.address) : (node_minima){0, 1, true};
        if (power.step)
            return (node_minima){0, one.count, power.falls && one.last};
        return (node_minima){0, one.count + (power.copies - 1) * (one.count - (power.has_child && one.last)),
                             one.last};
    }
    list_node list = list_of(bytes, header);
    if (list.children == 0)
        return list_count_minima(nodes, &list);
    span trailer = {list_trailer(&list), BUFFER_SLACK, 0, false};
    uint64_t stored = span_varint(&trailer);
    return (node_minima){list_least(&list), stored / 2, stored % 2};
}

minimum array_bucket_minimum(const array *cells, uint64_t bucket) {
    array_root root = array_root_of_bucket(cells, bucket);
    if (array_bucket(cells, root.start) != bucket)
        return (minimum){UINT64_MAX, 0};
    const uint8_t *bytes = cells->nodes + root.address;
    node_minima minima = node_minima_of(cells->nodes, bytes);
    bool shared =
        minima.last && array_root_of_cell(cells, root.start + node_cells(bytes) - 1).start != root.start;
    return (minimum){minima.least, minima.count - shared};
}

/* Looks for the cell from `from` on that is at most `least` and has `skip` such cells before it. Whole parts
 * are passed by their counts. A part with a smaller value lies past the end of the caller's range. */
typedef struct selection {
    const array *cells;
    uint64_t from, least, skip;
} selection;

static uint64_t select_in_node(selection *wanted, const uint8_t *bytes, uint64_t start, uint64_t end,
                               uint64_t base);

/* A slot or a root whose own cells are [start, end). `bytes` is NULL for a literal. */
static uint64_t select_in_slot(selection *wanted, const uint8_t *bytes, uint64_t start, uint64_t end,
                               uint64_t value, uint64_t base) {
    if (value > wanted->least || end <= wanted->from || start >= end)
        return RLCST_NONE;
    if (value == wanted->least && start >= wanted->from) {
        node_minima minima = bytes ? node_minima_of(wanted->cells->nodes, bytes) : (node_minima){0, 1, false};
        uint64_t count = minima.count - (minima.last && start + node_cells(bytes) > end);
        if (count <= wanted->skip) {
            wanted->skip -= count;
            return RLCST_NONE;
        }
    }
    return bytes ? select_in_node(wanted, bytes, start, end, base) : start;
}

static uint64_t select_in_power(selection *wanted, const power_node *power, uint64_t start, uint64_t end,
                                uint64_t base) {
    const uint8_t *child = power->has_child ? wanted->cells->nodes + power->address : NULL;
    uint64_t bound = wanted->least - base + 1, last = power->copies - 1;
    uint64_t copy = min_u64((max_u64(wanted->from, start) - start) / power->period, last);
    uint64_t found = RLCST_NONE;
    while (found == RLCST_NONE && (copy = power_first_below(power, copy, bound)) != UINT64_MAX) {
        uint64_t first = start + copy * power->period, value = base + power_value(power, copy);
        found = select_in_slot(wanted, child, first, copy < last ? first + power->period : end, value, value);
        if (found == RLCST_NONE && ++copy < last && power->step == 0 && value == wanted->least) {
            node_minima one =
                child ? node_minima_of(wanted->cells->nodes, child) : (node_minima){0, 1, false};
            uint64_t each = one.count - one.last;
            uint64_t passed = each ? min_u64(wanted->skip / each, last - copy) : last - copy;
            wanted->skip -= passed * each;
            copy += passed;
        }
    }
    return found;
}

static uint64_t select_in_node(selection *wanted, const uint8_t *bytes, uint64_t start, uint64_t end,
                               uint64_t base) {
    uint32_t header = load_u32(bytes);
    if (header_children(header) == NODE_POWER) {
        power_node power = power_of(bytes, header);
        return select_in_power(wanted, &power, start, end, base);
    }
    list_node list = list_of(bytes, header);
    uint64_t found = RLCST_NONE, first = start;
    for (unsigned slot = 0, child = 0; found == RLCST_NONE && slot < list.slots; slot++) {
        const uint8_t *below =
            list.mask >> slot & 1 ? wanted->cells->nodes + list_address(&list, child++) : NULL;
        uint64_t next = below ? start + list_end_after(&list, child) : first + 1;
        uint64_t value = base + list_value(&list, slot);
        found = select_in_slot(wanted, below, first, min_u64(next, end), value, value);
        first = next;
    }
    return found;
}

static uint64_t select_in_root(selection *wanted, array_root root) {
    const array *cells = wanted->cells;
    const uint8_t *bytes = cells->nodes + root.address;
    uint64_t end = root.start + node_cells(bytes);
    end -= array_root_of_cell(cells, end - 1).start != root.start;
    return select_in_node(wanted, bytes, root.start, end, 0);
}

uint64_t array_nth_minimum(const array *cells, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth) {
    selection wanted = {cells, lo, least, nth};
    array_root root = array_root_of_cell(cells, lo);
    uint64_t found = select_in_root(&wanted, root);
    if (found == RLCST_NONE) {
        uint64_t bucket =
            minima_tree_skip(&cells->minima, array_bucket(cells, root.start) + 1, least, &wanted.skip);
        found =
            bucket == UINT64_MAX ? RLCST_NONE : select_in_root(&wanted, array_root_of_bucket(cells, bucket));
    }
    return found < hi ? found : RLCST_NONE;
}
