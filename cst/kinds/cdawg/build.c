/* From a suffix tree to its CDAWG, in time that follows the graph's size and not n.
 *
 * The maximal repeats are the top of the tree, and their children are the arcs. A child that is not
 * left-maximal merges into the repeat that its label always lies at the end of. Both occur equally often and
 * their rows correspond in order, so that repeat is found by where its first row's occurrence ends. */
#include "cst/kinds/cdawg/cdawg.h"

#include "cst/tree/tree.h"
#include "support/base/memory.h"
#include "support/base/radix_sort.h"

enum { CHILD_BATCH = 32, PROGRESS_NODES = 1 << 14, TASK_NODES = 1 << 12 };

typedef struct repeat {
    uint64_t length, position;
    rlcst_node rows;
    uint64_t first_arc, number; /* the arcs in the order of the walk; the number in the graph */
} repeat;

typedef struct arc {
    uint64_t offset; /* until the arc is resolved, its child's first row */
    uint64_t target : 55, letter : 9;
} arc;

typedef struct draft {
    const rlcst_tree *tree;
    bool keeps; /* else the repeats and arcs are only counted */
    job *work;
    repeat *repeats; /* the source first */
    arc *arcs;
    rlcst_node *stack;
    size_t repeat_count, arc_count, depth;
    size_t repeat_capacity, arc_capacity, stack_capacity;
    uint64_t *table; /* of repeats by end and occurrences; 0 is an empty slot */
    uint64_t table_mask;
} draft;

/* ---- The walk ---- */

/* The draft, then the order of the repeats, the table and the section. */
static uint64_t memory_needed(const draft *graph) {
    return graph->repeat_count * (sizeof(repeat) + 2 * sizeof(sort_item) + 24) +
           graph->arc_count * (sizeof(arc) + 8);
}

static bool add_arcs(draft *graph, const rlcst_node *children, size_t count) {
    if (!MEMORY_RESERVE(graph->stack, graph->stack_capacity, graph->depth + count) ||
        (graph->keeps && !MEMORY_RESERVE(graph->arcs, graph->arc_capacity, graph->arc_count + count)))
        return false;
    for (size_t i = 0; i < count; i++, graph->arc_count++) {
        if (graph->keeps)
            graph->arcs[graph->arc_count].offset = children[i].lo;
        if (children[i].hi - children[i].lo > 1 && rlcst_is_left_maximal(graph->tree, children[i]))
            graph->stack[graph->depth++] = children[i];
    }
    return true;
}

static rlcst_status visit(draft *graph, rlcst_node rows, rlcst_error *error) {
    repeat node = {.rows = rows, .first_arc = graph->arc_count};
    rlcst_node children[CHILD_BATCH];
    for (uint64_t from = rows.lo; from < rows.hi;) {
        size_t count = rlcst_children(graph->tree, rows, from, children, CHILD_BATCH, &node.length);
        if (!add_arcs(graph, children, count))
            return fail_memory(error);
        from = children[count - 1].hi;
    }
    if (graph->keeps) {
        if (!MEMORY_RESERVE(graph->repeats, graph->repeat_capacity, graph->repeat_count + 1))
            return fail_memory(error);
        graph->repeats[graph->repeat_count] = node;
    }
    if (++graph->repeat_count % PROGRESS_NODES != 0)
        return RLCST_OK;
    /* Past the limit it only counts on, so that the refusal can name what the graph needs. */
    graph->keeps &= job_fits(graph->work, memory_needed(graph));
    return job_progress(graph->work, "finding the maximal repeats", graph->repeat_count, 0, error);
}

static rlcst_status walk_repeats(draft *graph, rlcst_error *error) {
    rlcst_status status = visit(graph, rlcst_root(graph->tree), error);
    while (status == RLCST_OK && graph->depth > 0)
        status = visit(graph, graph->stack[--graph->depth], error);
    free(graph->stack);
    graph->stack = NULL;
    return status;
}

rlcst_status cdawg_count(const rlcst_tree *tree, job *work, uint64_t *repeats, uint64_t *arcs,
                         rlcst_error *error) {
    draft graph = {.tree = tree, .work = work};
    rlcst_status status = walk_repeats(&graph, error);
    *repeats = graph.repeat_count - 1;
    *arcs = graph.arc_count;
    return status;
}

/* ---- Arcs ---- */

static uint64_t arcs_end(const draft *graph, size_t i) {
    return i + 1 < graph->repeat_count ? graph->repeats[i + 1].first_arc : graph->arc_count;
}

static uint64_t *slot_of(const draft *graph, uint64_t end, uint64_t occurrences) {
    for (uint64_t at = mix_u64(mix_u64(end) + occurrences);; at++) {
        uint64_t *slot = &graph->table[at & graph->table_mask];
        const repeat *held = &graph->repeats[*slot];
        if (!*slot || (held->position + held->length == end && held->rows.hi - held->rows.lo == occurrences))
            return slot;
    }
}

static rlcst_status place_repeats(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const draft *graph = context;
    size_t end = min_u64((task + 1) * TASK_NODES, graph->repeat_count);
    for (size_t i = max_u64(task * TASK_NODES, 1); i < end; i++)
        graph->repeats[i].position = rlcst_sa(graph->tree, graph->repeats[i].rows.lo);
    return job_progress(graph->work, "placing the maximal repeats", end, graph->repeat_count, error);
}

static arc resolve_arc(const draft *graph, const repeat *node, rlcst_node child) {
    uint64_t position = rlcst_sa(graph->tree, child.lo);
    arc resolved = {position, 0, 0};
    int letter = tree_letter_at(graph->tree, position + node->length);
    if (letter >= 0)
        resolved.letter = (unsigned)(graph->tree->bwt->column.codes[letter] + 1) & 0x1ff;
    uint64_t target = graph->repeat_count;
    if (child.hi - child.lo > 1) {
        uint64_t length = rlcst_string_depth(graph->tree, child);
        const repeat *merged = &graph->repeats[*slot_of(graph, position + length, child.hi - child.lo)];
        resolved.offset = merged->length - length;
        target = merged->number;
    }
    resolved.target = target & (UINT64_MAX >> 9);
    return resolved;
}

static rlcst_status resolve_arcs(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const draft *graph = context;
    size_t last = min_u64((task + 1) * TASK_NODES, graph->repeat_count);
    for (size_t i = task * TASK_NODES; i < last; i++) {
        const repeat *node = &graph->repeats[i];
        for (uint64_t at = node->first_arc, end = arcs_end(graph, i); at < end; at++) {
            rlcst_node child = {graph->arcs[at].offset,
                                at + 1 < end ? graph->arcs[at + 1].offset : node->rows.hi};
            graph->arcs[at] = resolve_arc(graph, node, child);
        }
    }
    return job_progress(graph->work, "joining the maximal repeats", last, graph->repeat_count, error);
}

static rlcst_status join_repeats(draft *graph, rlcst_error *error) {
    size_t tasks = divide_up(graph->repeat_count, TASK_NODES);
    rlcst_status status = job_run(graph->work, graph->work->threads, tasks, place_repeats, graph, error);
    if (status != RLCST_OK)
        return status;
    graph->table_mask = low_mask(bit_width(graph->repeat_count + graph->repeat_count / 2));
    graph->table = memory_zeroed(graph->table_mask + 1, sizeof *graph->table);
    if (!graph->table)
        return fail_memory(error);
    for (size_t i = 1; i < graph->repeat_count; i++) {
        const repeat *node = &graph->repeats[i];
        *slot_of(graph, node->position + node->length, node->rows.hi - node->rows.lo) = i;
    }
    status = job_run(graph->work, graph->work->threads, tasks, resolve_arcs, graph, error);
    free(graph->table);
    return status;
}

/* ---- The section ---- */

/* The repeats by length. `items` has room for twice their number. The sort is stable, and the walk met the
 * repeats of one length from right to left. */
static const sort_item *number_repeats(const draft *graph, sort_item *items) {
    size_t count = graph->repeat_count;
    for (size_t i = 0; i < count; i++)
        items[count - 1 - i] = (sort_item){graph->repeats[i].length, i};
    const sort_item *order = sort_items(items, items + count, count);
    for (size_t i = 0; i < count; i++)
        graph->repeats[order[i].value].number = i;
    return order;
}

/* The arrays of the section after the lengths, in their order there. */
enum { FIRST_ARCS, OCCURRENCES, POSITIONS, LETTERS, TARGETS, OFFSETS, ARRAY_COUNT };

static void put_graph(buffer *out, const draft *graph, const sort_item *order) {
    uint64_t sink = graph->repeat_count, arcs = graph->arc_count, n = graph->tree->length;
    elias_fano_writer lengths = elias_fano_begin(out, sink + 1, n);
    for (uint64_t i = 0; i <= sink; i++)
        elias_fano_set(&lengths, i, i < sink ? order[i].key : n);
    elias_fano_end(&lengths);

    const uint64_t counts[ARRAY_COUNT] = {sink + 2, sink + 1, sink + 1, arcs, arcs, arcs};
    const uint64_t largest[ARRAY_COUNT] = {arcs, n,    n - 1, graph->tree->bwt->column.letter_count,
                                           sink, n - 1};
    unsigned widths[ARRAY_COUNT];
    size_t starts[ARRAY_COUNT];
    for (size_t i = 0; i < ARRAY_COUNT; i++) {
        widths[i] = packed_width(largest[i]);
        const uint8_t *bits = packed_put_zeros(out, counts[i], widths[i]);
        if (!bits)
            return;
        starts[i] = (size_t)(bits - out->bytes);
    }
#define SET(array, i, value) bits_set(out->bytes + starts[array], (i)*widths[array], widths[array], value)
    for (uint64_t i = 0, written = 0; i < sink; i++) {
        const repeat *node = &graph->repeats[order[i].value];
        SET(OCCURRENCES, i, node->rows.hi - node->rows.lo);
        SET(POSITIONS, i, node->position);
        for (uint64_t at = node->first_arc; at < arcs_end(graph, order[i].value); at++, written++) {
            SET(LETTERS, written, graph->arcs[at].letter);
            SET(TARGETS, written, graph->arcs[at].target);
            SET(OFFSETS, written, graph->arcs[at].offset);
        }
        SET(FIRST_ARCS, i + 1, written);
    }
    SET(OCCURRENCES, sink, 1);
    SET(FIRST_ARCS, sink + 1, arcs);
#undef SET
}

static rlcst_status finish_graph(draft *graph, buffer *out, rlcst_error *error) {
    sort_item *items = memory_array(graph->repeat_count, 2 * sizeof *items);
    if (!items)
        return fail_memory(error);
    const sort_item *order = number_repeats(graph, items);
    rlcst_status status = join_repeats(graph, error);
    if (status == RLCST_OK)
        put_graph(out, graph, order);
    free(items);
    return status == RLCST_OK && out->failed ? fail_memory(error) : status;
}

rlcst_status cdawg_build(const rlcst_tree *tree, job *work, buffer *out, rlcst_error *error) {
    draft graph = {.tree = tree, .keeps = true, .work = work};
    rlcst_status status = walk_repeats(&graph, error);
    if (status == RLCST_OK)
        status = job_require_memory(work, memory_needed(&graph), "the CDAWG", error);
    if (status == RLCST_OK)
        status = finish_graph(&graph, out, error);
    free(graph.repeats);
    free(graph.arcs);
    return status;
}
