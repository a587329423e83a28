/* The lows beside a cursor: the values at which the array falls below all before them, going outwards.
 *
 * A slot that sets a new low hides further ones only if that lies more than one below the last. All such
 * slots are entered in waves, a level at a time, so their cache misses overlap. No cell's place is worked
 * out. */
#ifndef GRAMMAR_ARRAY_QUERY_LOWS_H
#define GRAMMAR_ARRAY_QUERY_LOWS_H

#include "grammar/array/query/cursor.h"

enum { MOST_LOWS = 448 };

/* What a low is the least value of. Level i of the tree of minima is IN_MINIMA + i. */
enum { IN_CELL, IN_NODE, IN_ROOT, IN_MINIMA, SOURCE_BITS = 4 };

typedef struct low {
    uint64_t value;
    uint64_t source; /* an address or an entry's number, above one of those sorts */
} low;

/* It is complete once `least` is at most `floor`. */
typedef struct low_list {
    low *lows; /* with room for MOST_LOWS and the slots of a node */
    size_t count;
    uint64_t least, floor;
    bool hides_more;
} low_list;

static ALWAYS_INLINE bool wants_lows(const low_list *list) {
    return list->least > list->floor && list->count < MOST_LOWS;
}

/* True if the low may hide others, so that its source will be entered. */
static ALWAYS_INLINE bool add_low(low_list *list, uint64_t value, uint64_t place, unsigned sort) {
    bool hides = (sort != IN_CELL) & (list->least > max_u64(value + 1, list->floor));
    list->lows[list->count++] = (low){value, hides ? place << SOURCE_BITS | sort : IN_CELL};
    list->least = value;
    list->hides_more |= hides;
    return hides;
}

static ALWAYS_INLINE unsigned take_nearest(uint64_t *bits, direction way) {
    unsigned bit = way == RIGHTWARDS ? lowest_bit(*bits) : highest_bit(*bits);
    *bits ^= (uint64_t)1 << bit;
    return bit;
}

/* A bit for each field from `edge` on, or before it, that is below `bound` and all nearer ones. */
static ALWAYS_INLINE uint64_t falling_fields(const uint8_t *fields, unsigned width, unsigned count,
                                             uint64_t edge, uint64_t bound, direction way) {
    uint64_t falling = 0;
    for (uint64_t rest = bits_beyond(fields_below(fields, width, count, bound), edge, way); rest;) {
        unsigned field = take_nearest(&rest, way);
        uint64_t value = bits_get(fields, field * width, width);
        falling |= (uint64_t)(value < bound) << field;
        bound = min_u64(bound, value);
    }
    return falling;
}

static ALWAYS_INLINE void add_lows_of_node(const array *cells, low_list *list, const uint8_t *bytes,
                                           uint64_t base, uint64_t edge, direction way) {
    uint32_t header = load_u32(bytes);
    if (base >= list->least)
        return;
    if (UNLIKELY(header_children(header) == NODE_POWER)) {
        power_node power = power_of(bytes, header);
        while (wants_lows(list) && base < list->least) {
            uint64_t copy = (way == RIGHTWARDS ? power_first_below : power_last_below)(
                &power, min_u64(edge, power.copies), list->least - base);
            if (copy == NO_SLOT)
                return;
            add_low(list, base + power_value(&power, copy), power.address,
                    power.has_child ? IN_NODE : IN_CELL);
        }
        return;
    }
    list_node node = list_of(bytes, header);
    for (uint64_t rest =
             falling_fields(node.values, node.value_width, node.slots, edge, list->least - base, way);
         rest;) {
        unsigned slot = take_nearest(&rest, way);
        uint64_t address = list_address(&node, count_bits(node.mask & low_mask(slot)));
        if (add_low(list, base + list_value(&node, slot), address, node.mask >> slot & 1 ? IN_NODE : IN_CELL))
            fetch_node(cells, address);
    }
}

static ALWAYS_INLINE void add_lows_of_group(const array *cells, low_list *list, unsigned height,
                                            uint64_t group, uint64_t edge, direction way) {
    const packed *level = &cells->minima.least[height];
    uint64_t first = group * MINIMA_FANOUT;
    uint64_t rest = falling_fields(level->bytes + first / 8 * level->width, level->width,
                                   (unsigned)min_u64(MINIMA_FANOUT, level->count - first), edge,
                                   min_u64(list->least, low_mask(level->width)), way);
    while (rest) {
        uint64_t entry = first + take_nearest(&rest, way);
        if (!add_low(list, packed_get(level, entry), entry, IN_MINIMA + height))
            continue;
        if (height > 0)
            packed_prefetch(level - 1, entry * MINIMA_FANOUT);
        else
            fetch_entry(cells, entry);
    }
}

/* Starts a list with the cursor's own cell, and the slots beside its path. */
static ALWAYS_INLINE void begin_lows(const array *cells, const cursor *at, low_list *list, direction way) {
    add_low(list, at->value, 0, IN_CELL);
    for (size_t i = at->height; i-- > 0 && wants_lows(list);)
        add_lows_of_node(cells, list, at->path[i].bytes, at->path[i].base,
                         at->path[i].slot + (way == RIGHTWARDS), way);
    uint64_t entry = at->height ? array_bucket(cells, at->path[0].start) : 0;
    for (unsigned height = 0; height < cells->minima.levels && wants_lows(list);
         height++, entry /= MINIMA_FANOUT)
        add_lows_of_group(cells, list, height, entry / MINIMA_FANOUT,
                          entry % MINIMA_FANOUT + (way == RIGHTWARDS), way);
    if (wants_lows(list))
        add_low(list, 0, 0, IN_CELL);
}

/* One wave. The list moves into *spare, and leaves its own array there. */
static ALWAYS_INLINE void enter_lows(const array *cells, low_list *list, low **spare, direction way) {
    low_list next = {*spare, 0, UINT64_MAX, list->floor, false};
    uint64_t edge = way == RIGHTWARDS ? 0 : UINT64_MAX;
    for (const low *one = list->lows; one < list->lows + list->count && wants_lows(&next); one++) {
        uint64_t place = one->source >> SOURCE_BITS;
        unsigned sort = (unsigned)(one->source & low_mask(SOURCE_BITS));
        if (sort == IN_CELL) {
            next.lows[next.count++] = *one;
            next.least = one->value;
        } else if (sort <= IN_ROOT) {
            add_lows_of_node(cells, &next, cells->nodes + place, sort == IN_ROOT ? 0 : one->value, edge, way);
        } else if (sort == IN_MINIMA) {
            place = array_root_of_bucket(cells, place).address;
            add_low(&next, one->value, place, IN_ROOT);
            fetch_root(cells, place);
        } else {
            add_lows_of_group(cells, &next, sort - IN_MINIMA - 1, place, edge, way);
        }
    }
    *spare = list->lows;
    *list = next;
}

/* The lows on both sides of a pair of cursors, from the largest down, each once. It stops with the first that
 * is at most `floor`, or earlier after MOST_LOWS or more. A last one below `floor` may be too small. */
static size_t merged_lows(const array *cells, const cursor ends[2], uint64_t floor, uint64_t *values) {
    low arrays[3][MOST_LOWS + NODE_MAX_SLOTS], *spare = arrays[2];
    low_list left = {arrays[0], 0, UINT64_MAX, floor, false},
             right = {arrays[1], 0, UINT64_MAX, floor, false};
    begin_lows(cells, &ends[0], &left, LEFTWARDS);
    begin_lows(cells, &ends[1], &right, RIGHTWARDS);
    while (left.hides_more || right.hides_more) {
        if (left.hides_more)
            enter_lows(cells, &left, &spare, LEFTWARDS);
        if (right.hides_more)
            enter_lows(cells, &right, &spare, RIGHTWARDS);
    }
    uint64_t last = max_u64(floor, max_u64(left.least, right.least));
    size_t count = 0;
    const low *from_left = left.lows, *from_right = right.lows;
    for (uint64_t value = UINT64_MAX; value > last; values[count++] = value) {
        uint64_t on_left = from_left->value, on_right = from_right->value;
        value = max_u64(on_left, on_right);
        from_left += on_left == value;
        from_right += on_right == value;
    }
    return count;
}

#endif
