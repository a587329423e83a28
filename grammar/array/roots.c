/* The top level of an array: a root for each bucket of cells, and the directory of them. A first pass leaves
 * marks along the top-level symbols, from any of which a thread can then start. */
#include "grammar/array/layout_state.h"

#include "grammar/array/array.h"
#include "support/spill/join.h"

#include <inttypes.h>

enum { LEAVES_PER_MARK = 256, MARKING_BYTES = 140 };

/* What lies before a top-level symbol, and the value of its first cell. */
typedef struct mark {
    uint64_t leaves, symbols, offset;
    int64_t value;
} mark;

typedef struct top_pass {
    layout *state;
    spill_list marks, roots; /* a root is its slot */
    mark end;                /* of the batches so far */
    outline whole;
    array shape; /* its length, scale and bucket_count */
} top_pass;

static ALWAYS_INLINE mark mark_after(mark before, symbol_facts symbol) {
    return (mark){before.leaves + symbol.shape.leaves, before.symbols + 1, before.offset + symbol.length,
                  before.value + symbol.sum};
}

static bool leave_marks(void *context, batch *part) {
    top_pass *all = context;
    const layout *state = all->state;
    const uint64_t *symbols = symbols_of_top(part, state->parsed, part->first, part->count);
    symbol_items items = symbols_look_up(part, state->tables, symbols, part->count);
    mark *marks = batch_array(part, part->count, sizeof *marks), at = {0, 0, 0, 0};
    if (part->failed)
        return false;
    outline whole = LABEL_OUTLINE;
    for (size_t i = 0; i < part->count; i++) {
        symbol_facts symbol = layout_next(state, &items, symbols[i]);
        marks[i] = at = mark_after(at, symbol);
        whole = i > 0 ? outline_join(whole, symbol.shape) : symbol.shape;
    }
    if (!batch_begin_turn(part))
        return false;
    mark start = all->end;
    all->end = (mark){start.leaves + at.leaves, start.symbols + at.symbols, start.offset + at.offset,
                      start.value + at.value};
    all->whole = outline_join(all->whole, whole);
    batch_end_turn(part);
    size_t count = 0;
    for (uint64_t i = 0, group = start.leaves / LEAVES_PER_MARK; i < part->count; i++) {
        at = marks[i];
        if ((start.leaves + at.leaves) / LEAVES_PER_MARK == group)
            continue;
        group = (start.leaves + at.leaves) / LEAVES_PER_MARK;
        marks[count++] = (mark){start.leaves + at.leaves, start.symbols + at.symbols,
                                start.offset + at.offset, start.value + at.value};
    }
    return batch_append(part, &all->marks, marks, marks + count);
}

/* Sizes the buckets so that the root of a typical cell is about two thirds full. Where the top level is
 * denser than that, a root becomes a small tree. */
static void choose_buckets(top_pass *all) {
    uint64_t roots = max_u64(divide_up(all->whole.children, 11), divide_up(all->whole.slots, 44));
    all->shape.length = all->end.offset + 1;
    all->shape.scale = UINT64_MAX / divide_up(all->shape.length, roots);
    all->shape.bucket_count = array_bucket(&all->shape, all->end.offset) + 1;
}

/* The buckets [first_bucket, end_bucket), whose slots all start among the leaves from `start` on. */
typedef struct root_batch {
    const top_pass *all;
    uint64_t first_bucket, end_bucket;
    mark start;
    bool closes; /* the leaves reach the array's end */
    leaves expanded;
    slot *slots, *roots;
    size_t root_count;
} root_batch;

static void write_buckets(void *context, array_writer *writer) {
    root_batch *own = context;
    const array *shape = &own->all->shape;
    slot_maker at = {own->start.offset, own->start.value, false};
    size_t count = leaves_to_slots(own->all->state, &own->expanded, 0, own->expanded.count, own->closes, &at,
                                   own->slots);
    own->root_count = 0;
    writer->thins = own->all->state->plan.thinned_up_to > 0;
    for (size_t first = 0, end; first < count; first = end) {
        uint64_t bucket = array_bucket(shape, own->slots[first].offset);
        for (end = first + 1; end < count && array_bucket(shape, own->slots[end].offset) == bucket;)
            end++;
        if (bucket >= own->first_bucket && bucket < own->end_bucket)
            own->roots[own->root_count++] = array_writer_root(writer, own->slots + first, end - first);
    }
}

/* The first mark with so many leaves before it, or the last. */
static bool find_mark(const top_pass *all, uint64_t leaf_count, uint64_t *number, mark *found) {
    return spill_search(&all->marks, (item_field){0, BITS_MAX_WIDTH}, 0, all->marks.count - 1, leaf_count,
                        number) &&
           spill_read(&all->marks, *number, 1, found);
}

/* A batch has the buckets that start after its first mark, up to that of the next batch's first. */
static bool write_roots(void *context, batch *part) {
    top_pass *all = context;
    root_batch own = {.all = all};
    uint64_t number, moved;
    mark stop;
    if (!find_mark(all, part->first, &number, &own.start) ||
        !find_mark(all, part->first + part->count, &number, &stop))
        return false;
    own.first_bucket = part->first > 0 ? array_bucket(&all->shape, own.start.offset) + 1 : 0;
    own.end_bucket = array_bucket(&all->shape, stop.offset) + 1;
    if (own.first_bucket == own.end_bucket)
        stop = own.start;
    else
        while (number + 1 < all->marks.count && array_bucket(&all->shape, stop.offset) < own.end_bucket)
            if (!spill_read(&all->marks, ++number, 1, &stop))
                return false;
    own.closes = stop.symbols == all->end.symbols;
    size_t count = stop.symbols - own.start.symbols, leaf_count = stop.leaves - own.start.leaves;
    const uint64_t *symbols = symbols_of_top(part, all->state->parsed, own.start.symbols, count);
    own.slots = batch_array(part, leaf_count + 1, sizeof *own.slots);
    own.roots =
        batch_array(part, min_u64(leaf_count + 1, own.end_bucket - own.first_bucket), sizeof *own.roots);
    own.expanded = leaves_expand(all->state, part, symbols, count, leaf_count);
    if (part->failed || !leaves_write(all->state, part, &own.expanded, write_buckets, &own, &moved))
        return false;
    for (size_t i = 0; i < own.root_count; i++)
        own.roots[i].address += moved;
    return batch_append(part, &all->roots, own.roots, own.roots + own.root_count) &&
           job_reach(part->scans->work, 0.5 + 0.5 * (double)part->first / (double)(all->end.leaves + 1));
}

/* Each bucket names the last root that starts in or before it. `minima` gets that root's if it starts there.
 */
static bool put_directory(top_pass *all, bit_writer *out, spill_list *minima) {
    unsigned start_width = packed_width(all->shape.length),
             address_width = packed_width(all->state->node_bytes);
    spill_reader in = spill_reader_open(&all->roots, 0, all->roots.count, true);
    spill_writer entries = spill_writer_open(minima);
    slot root = {0};
    const slot *next = spill_next(&in);
    for (uint64_t bucket = 0; bucket < all->shape.bucket_count; bucket++) {
        minimum entry = {UINT64_MAX, 0};
        if (next && array_bucket(&all->shape, next->offset) == bucket) {
            root = *next;
            next = spill_next(&in);
            bool shares = next && root.offset + root.cells > next->offset;
            entry = (minimum){(uint64_t)root.least, root.minima - (shares && root.ends_with_least)};
        }
        bit_writer_put(out, root.offset, start_width);
        bit_writer_put(out, root.address, address_width);
        if (all->state->plan.minima)
            *(minimum *)spill_push(&entries) = entry;
    }
    bit_writer_align(out, 8);
    bool ok = spill_reader_close(&in);
    return spill_writer_close(&entries) && ok;
}

static bool finish_section(top_pass *all) {
    const layout *state = all->state;
    job *work = state->scans.work;
    if (state->height > work->most.array_height || state->node_bytes > work->most.array_bytes)
        return job_fail(work, RLCST_ERROR_LIMIT,
                        "a grammar is past the limit of %" PRIu64 " bytes or %" PRIu64
                        " levels: split the collection",
                        work->most.array_bytes, work->most.array_height);
    spill_list minima = spill_make(work, sizeof(minimum));
    bit_writer out = bit_writer_open(state->section);
    bit_writer_align(&out, 8);
    bool ok = put_directory(all, &out, &minima) && (!state->plan.minima || minima_tree_put(&minima, &out));
    spill_free(&minima);
    uint64_t front[] = {all->shape.length, all->shape.scale, state->node_bytes};
    return bit_writer_close(&out) && ok && spill_write(state->section, 0, NODES_OFFSET, front);
}

bool layout_top(layout *state, uint64_t first) {
    job *work = state->scans.work;
    top_pass all = {state,
                    spill_make(work, sizeof(mark)),
                    spill_make(work, sizeof(slot)),
                    {0, 0, 0, (int64_t)first},
                    .whole = {.slots = 1}};
    all.roots.rank = SPILL_IDLE;
    bool ok = spill_append(&all.marks, &all.end, 1) && symbols_load(state->tables) &&
              scan_with_lookups(&state->scans, 0, state->parsed->top.count,
                                symbols_are_in_memory(state->tables), MARKING_BYTES, leave_marks, &all) &&
              spill_append(&all.marks, &all.end, 1);
    if (ok) {
        assert(all.end.offset == state->parsed->length);
        choose_buckets(&all);
        ok = scan_with_lookups(&state->scans, 0, all.end.leaves + 1, symbols_are_in_memory(state->tables),
                               LEAF_BYTES + sizeof(slot), write_roots, &all) &&
             finish_section(&all);
    }
    spill_free(&all.marks);
    spill_free(&all.roots);
    return ok;
}
