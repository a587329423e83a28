/* A cursor on a cell of an array with minima. It keeps its path, so that the nearest smaller value and the
 * least value up to another cursor cost no new descent from the top (section 7.2 of Gagie, Navarro and
 * Prezza). */
#ifndef GRAMMAR_ARRAY_QUERY_CURSOR_H
#define GRAMMAR_ARRAY_QUERY_CURSOR_H

#include "grammar/array/query/access.h"
#include "grammar/array/query/buckets.h"

typedef struct frame {
    const uint8_t *bytes;
    uint64_t start, base; /* the node's first cell, and what its values count from */
    uint64_t slot;
} frame;

/* While it moves, `next` is the node to enter, and `cell` and `value` are that node's start and base. Past
 * the array's end, and where a search finds nothing, the path is empty. */
typedef struct cursor {
    uint64_t cell, value;
    const uint8_t *next;
    size_t height;
    frame path[ARRAY_MAX_HEIGHT];
} cursor;

static inline bool cursor_is_on_cell(const cursor *at) {
    return at->height > 0;
}

static inline uint64_t length_of(const array *cells) {
    return cells->length;
}

/* Brings each cursor to its `cell`, which may be the array's length. All go down in turn, so that their cache
 * misses overlap, with those of the errand if that is not NULL. */
static ALWAYS_INLINE void seek(const array *cells, cursor *cursors, size_t count, array_errand *errand) {
    descent aside = errand ? descent_to(errand->cells, errand->cell) : (descent){0};
    descent going[GROUP];
    uint8_t owner[GROUP];
    size_t moving = 0;
    for (size_t i = 0; count > 2 && i < count; i++)
        fetch_entry(cells, array_bucket(cells, cursors[i].cell));
    for (size_t i = 0; i < count; i++) {
        cursor *at = &cursors[i];
        at->value = at->height = 0;
        at->next = NULL;
        if (at->cell < cells->length) {
            going[moving] = descent_to(cells, at->cell);
            owner[moving++] = (uint8_t)i;
        }
    }
    for (size_t kept; moving > 0 || (errand && aside.bytes); moving = kept) {
        if (errand && aside.bytes) {
            descend(errand->cells, &aside);
            errand->value = aside.value;
        }
        kept = 0;
        for (size_t i = 0; i < moving; i++) {
            descent down = going[i];
            cursor *at = &cursors[owner[i]];
            frame *top = &at->path[at->height++];
            *top = (frame){down.bytes, at->cell - down.offset, down.value, 0};
            top->slot = descend(cells, &down);
            at->value = down.value;
            going[kept] = down;
            owner[kept] = owner[i];
            kept += down.bytes != NULL;
        }
    }
}

/* Moves into the nearest slot of the path's last node that holds a value below the threshold: among those
 * from `edge` on, or those before it. */
static ALWAYS_INLINE bool enter_below(const array *cells, cursor *at, uint64_t edge, uint64_t threshold,
                                      direction way) {
    frame *top = &at->path[at->height - 1];
    uint32_t header = load_u32(top->bytes);
    uint64_t bound = threshold - top->base;
    if (UNLIKELY(header_children(header) == NODE_POWER)) {
        power_node power = power_of(top->bytes, header);
        top->slot = (way == RIGHTWARDS ? power_first_below
                                       : power_last_below)(&power, min_u64(edge, power.copies), bound);
        if (top->slot == NO_SLOT)
            return false;
        at->cell = top->start + top->slot * power.period;
        at->value = top->base + power_value(&power, top->slot);
        at->next = power.has_child ? fetch_node(cells, power.address) : NULL;
        return true;
    }
    list_node list = list_of(top->bytes, header);
    top->slot = nearest_bit(fields_below(list.values, list.value_width, list.slots, bound), edge, way);
    if (top->slot == NO_SLOT)
        return false;
    unsigned slot = (unsigned)top->slot, child = count_bits(list.mask & low_mask(slot));
    at->cell = top->start + list_offset(&list, slot, child);
    at->value = top->base + list_value(&list, slot);
    at->next = list.mask >> slot & 1 ? fetch_node(cells, list_address(&list, child)) : NULL;
    return true;
}

/* The first half of a search for a value below a threshold that is not 0: goes up to the nearest slot or root
 * that holds one. If there is none the cursor ends at that end of the array. */
static ALWAYS_INLINE void climb(const array *cells, cursor *at, uint64_t threshold, direction way) {
    uint64_t bucket = array_bucket(cells, at->path[0].start);
    for (; at->height > 0; at->height--) {
        const frame *top = &at->path[at->height - 1];
        if (top->base < threshold && enter_below(cells, at, top->slot + (way == RIGHTWARDS), threshold, way))
            return;
    }
    bucket = bucket_below(&cells->minima, bucket, threshold, way);
    at->value = 0;
    at->next = NULL;
    at->cell = way == RIGHTWARDS ? cells->length : 0;
    if (bucket != NO_SLOT) {
        array_root root = array_root_of_bucket(cells, bucket);
        at->cell = root.start;
        at->next = fetch_root(cells, root.address);
    }
}

/* One step of the second half: enters the next node from its near side. */
static ALWAYS_INLINE void dive(const array *cells, cursor *at, uint64_t threshold, direction way) {
    at->path[at->height++] = (frame){at->next, at->cell, at->value, 0};
    at->next = NULL;
    enter_below(cells, at, way == RIGHTWARDS ? 0 : UINT64_MAX, threshold, way);
}

static void climb_left(const array *cells, cursor *at, uint64_t threshold) {
    climb(cells, at, threshold, LEFTWARDS);
}

static void climb_right(const array *cells, cursor *at, uint64_t threshold) {
    climb(cells, at, threshold, RIGHTWARDS);
}

static void dive_left(const array *cells, cursor *at, uint64_t threshold) {
    dive(cells, at, threshold, LEFTWARDS);
}

static void dive_right(const array *cells, cursor *at, uint64_t threshold) {
    dive(cells, at, threshold, RIGHTWARDS);
}

/* Moves a cursor that is on a cell to the nearest other one below the threshold. A cell that two slots share
 * may be met twice. */
static ALWAYS_INLINE void step_below(const array *cells, cursor *at, uint64_t threshold, direction way) {
    uint64_t from = at->cell;
    do {
        (way == RIGHTWARDS ? climb_right : climb_left)(cells, at, threshold);
        while (at->next)
            (way == RIGHTWARDS ? dive_right : dive_left)(cells, at, threshold);
    } while (at->cell == from && at->height > 0);
}

/* Moves each pair of cursors apart until both are on a cell below its threshold, unless that is 0. */
static ALWAYS_INLINE void spread(const array *cells, cursor *ends, const uint64_t *thresholds, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (thresholds[i] > 0 && ends[2 * i].value >= thresholds[i])
            climb_left(cells, &ends[2 * i], thresholds[i]);
        if (thresholds[i] > 0 && ends[2 * i + 1].value >= thresholds[i])
            climb_right(cells, &ends[2 * i + 1], thresholds[i]);
    }
    for (bool moving = true; moving;) {
        moving = false;
        for (size_t i = 0; i < count; i++) {
            if (ends[2 * i].next)
                dive_left(cells, &ends[2 * i], thresholds[i]);
            if (ends[2 * i + 1].next)
                dive_right(cells, &ends[2 * i + 1], thresholds[i]);
            moving |= ends[2 * i].next || ends[2 * i + 1].next;
        }
    }
}

/* The least of `least` and the slots [from, to) of a frame; `to` may be past the last. */
static ALWAYS_INLINE uint64_t least_in_frame(const frame *at, uint64_t from, uint64_t to, uint64_t least) {
    uint32_t header = load_u32(at->bytes);
    if (UNLIKELY(header_children(header) == NODE_POWER)) {
        power_node power = power_of(at->bytes, header);
        to = min_u64(to, power.copies);
        return from < to ? min_u64(least, at->base + power_value(&power, power.falls ? to - 1 : from))
                         : least;
    }
    list_node list = list_of(at->bytes, header);
    to = min_u64(to, list.slots);
    if (from >= to)
        return least;
    return min_u64(least,
                   at->base + least_field(list.values, list.value_width, (unsigned)from, (unsigned)to));
}

/* The least value from one cursor's cell to that of a later one, both included. */
static uint64_t least_between(const array *cells, const cursor *left, const cursor *right) {
    uint64_t least = min_u64(left->value, right->value);
    if (left->cell == right->cell)
        return least;
    size_t level = 0;
    if (left->path[0].start != right->path[0].start) {
        least = least_between_buckets(&cells->minima, array_bucket(cells, left->path[0].start),
                                      array_bucket(cells, right->path[0].start), least);
    } else {
        while (left->path[level].slot == right->path[level].slot)
            level++;
        least =
            least_in_frame(&left->path[level], left->path[level].slot + 1, right->path[level].slot, least);
        level++;
    }
    /* A node's base is its least value, so the frames below one that cannot help cannot either. */
    for (size_t i = level; i < left->height && left->path[i].base < least; i++)
        least = least_in_frame(&left->path[i], left->path[i].slot + 1, UINT64_MAX, least);
    for (size_t i = level; i < right->height && right->path[i].base < least; i++)
        least = least_in_frame(&right->path[i], 0, right->path[i].slot, least);
    return least;
}

#endif
