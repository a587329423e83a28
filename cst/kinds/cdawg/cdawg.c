/* Opening a CDAWG, locating with it, and its public functions. */
#include "cst/kinds/cdawg/cdawg.h"

#include "cst/records/collection.h"
#include "cst/search/positions.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

enum { VISIT_BATCH = 16 };

/* A string that starts at `offset` in a node's label. */
typedef struct locus {
    uint64_t node, offset;
} locus;

static inline uint64_t first_arc(const rlcst_cdawg *graph, uint64_t node) {
    return packed_get(&graph->first_arcs, node);
}

/* ---- Opening ---- */

static bool nodes_hold(const rlcst_cdawg *graph) {
    uint64_t arcs = graph->targets.count, at = 0;
    elias_fano_cursor lengths = elias_fano_from(&graph->lengths, 0);
    for (uint64_t node = 0; node <= graph->sink; node++) {
        uint64_t end = first_arc(graph, node + 1);
        if (first_arc(graph, node) != at || end > arcs || (node < graph->sink ? end < at + 2 : end != at) ||
            packed_get(&graph->positions, node) + elias_fano_next(&lengths) > graph->index->length)
            return false;
        for (; at < end; at++) {
            uint64_t target = packed_get(&graph->targets, at);
            if (target <= node || target > graph->sink ||
                packed_get(&graph->letters, at) > graph->index->bwt.column.letter_count ||
                packed_get(&graph->offsets, at) >= graph->index->length)
                return false;
        }
    }
    return at == arcs;
}

rlcst_status cdawg_open(rlcst_cdawg *graph, const rlcst_index *index, span in, bool check,
                        rlcst_error *error) {
    *graph = (rlcst_cdawg){.index = index, .lengths = elias_fano_take(&in, check)};
    graph->first_arcs = packed_take(&in);
    graph->occurrences = packed_take(&in);
    graph->positions = packed_take(&in);
    graph->letters = packed_take(&in);
    graph->targets = packed_take(&in);
    graph->offsets = packed_take(&in);
    uint64_t nodes = graph->lengths.count, arcs = graph->targets.count;
    graph->sink = nodes - 1;
    if (in.failed || nodes < 2 || graph->first_arcs.count != nodes + 1 || graph->occurrences.count != nodes ||
        graph->positions.count != nodes || graph->letters.count != arcs || graph->offsets.count != arcs)
        return fail_damaged(error, "cdawg", "its arrays are cut short or differ in length");
    if (check && !nodes_hold(graph))
        return fail_damaged(error, "cdawg", "a node or an arc is out of range");
    return RLCST_OK;
}

/* ---- Locating ---- */

/* The arc with the letter if there is one, and else any of the node's. */
static uint64_t arc_by_letter(const rlcst_cdawg *graph, uint64_t node, uint8_t letter) {
    uint64_t wanted = (uint64_t)graph->index->bwt.column.codes[letter] + 1, at = first_arc(graph, node);
    for (uint64_t left = first_arc(graph, node + 1) - at; left > 1; left -= left / 2)
        at += packed_get(&graph->letters, at + left / 2) <= wanted ? left / 2 : 0;
    return at;
}

/* A blind search: the pattern is known to occur, so only the arcs' first letters are compared. Folding a
 * letter twice does no harm. */
static locus descend(const rlcst_cdawg *graph, const uint8_t *pattern, size_t length) {
    locus at = {0, 0};
    for (uint64_t matched = 0; matched < length && at.node != graph->sink;) {
        int letter = alphabet_fold(graph->index->alphabet, pattern[matched]);
        uint64_t arc = arc_by_letter(graph, at.node, (uint8_t)letter);
        at = (locus){packed_get(&graph->targets, arc), at.offset + packed_get(&graph->offsets, arc)};
        matched = elias_fano_get(&graph->lengths, at.node) - at.offset;
    }
    return at;
}

/* A walk over every path from a node to the sink. */
typedef struct paths {
    const rlcst_cdawg *graph;
    locus *stack;
    size_t depth, capacity;
    position_stream *out;
} paths;

/* The stack has room. */
static inline rlcst_status reach(paths *walk, locus at, rlcst_error *error) {
    if (at.node == walk->graph->sink)
        return position_stream_add(walk->out, at.offset, error);
    packed_prefetch(&walk->graph->first_arcs, at.node);
    walk->stack[walk->depth++] = at;
    return RLCST_OK;
}

/* Follows the arcs of several nodes at once, so that their cache misses overlap. */
static rlcst_status follow_arcs(paths *walk, rlcst_error *error) {
    const rlcst_cdawg *graph = walk->graph;
    uint64_t offsets[VISIT_BATCH], firsts[VISIT_BATCH], ends[VISIT_BATCH], arcs = 0;
    size_t count = min_u64(walk->depth, VISIT_BATCH);
    for (size_t i = 0; i < count; i++) {
        locus at = walk->stack[--walk->depth];
        offsets[i] = at.offset;
        firsts[i] = first_arc(graph, at.node);
        ends[i] = first_arc(graph, at.node + 1);
        arcs += ends[i] - firsts[i];
        packed_prefetch(&graph->targets, firsts[i]);
        packed_prefetch(&graph->offsets, firsts[i]);
    }
    if (!MEMORY_RESERVE(walk->stack, walk->capacity, walk->depth + arcs))
        return fail_memory(error);
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; i < count; i++)
        for (uint64_t arc = firsts[i]; arc < ends[i] && status == RLCST_OK; arc++)
            status = reach(
                walk,
                (locus){packed_get(&graph->targets, arc), offsets[i] + packed_get(&graph->offsets, arc)},
                error);
    return status;
}

rlcst_status cdawg_locate(const rlcst_cdawg *graph, const uint8_t *pattern, size_t length, rlcst_node rows,
                          rlcst_positions_fn found, void *context, rlcst_error *error) {
    position_stream out;
    position_stream_begin(&out, "cdawg", rows, graph->index->length - length, found, context);
    paths walk = {graph, .out = &out};
    rlcst_status status = MEMORY_RESERVE(walk.stack, walk.capacity, 1)
                              ? reach(&walk, descend(graph, pattern, length), error)
                              : fail_memory(error);
    while (status == RLCST_OK && walk.depth > 0)
        status = follow_arcs(&walk, error);
    free(walk.stack);
    return status == RLCST_OK ? position_stream_end(&out, error) : status;
}

/* ---- The public functions ---- */

static bool is_node(const rlcst_cdawg *graph, uint64_t node) {
    return graph && node <= graph->sink;
}

uint64_t rlcst_cdawg_node_count(const rlcst_cdawg *graph) {
    return graph ? graph->sink + 1 : 0;
}

uint64_t rlcst_cdawg_arc_count(const rlcst_cdawg *graph) {
    return graph ? graph->targets.count : 0;
}

uint64_t rlcst_cdawg_length(const rlcst_cdawg *graph, uint64_t node) {
    return is_node(graph, node) ? elias_fano_get(&graph->lengths, node) : RLCST_NONE;
}

uint64_t rlcst_cdawg_occurrences(const rlcst_cdawg *graph, uint64_t node) {
    return is_node(graph, node) ? packed_get(&graph->occurrences, node) : RLCST_NONE;
}

uint64_t rlcst_cdawg_position(const rlcst_cdawg *graph, uint64_t node) {
    return is_node(graph, node) ? packed_get(&graph->positions, node) : RLCST_NONE;
}

uint64_t rlcst_cdawg_label(const rlcst_cdawg *graph, uint64_t node, char *letters, size_t capacity) {
    if (!is_node(graph, node))
        return RLCST_NONE;
    uint64_t position = min_u64(rlcst_cdawg_position(graph, node), graph->index->length - 1);
    uint64_t length = min_u64(rlcst_cdawg_length(graph, node),
                              collection_segment_end(graph->index->records, position) - position);
    rlcst_extract_text(graph->index, position, min_u64(length, capacity), letters);
    return length;
}

uint64_t rlcst_cdawg_degree(const rlcst_cdawg *graph, uint64_t node) {
    return is_node(graph, node) ? first_arc(graph, node + 1) - first_arc(graph, node) : 0;
}

bool rlcst_cdawg_arc(const rlcst_cdawg *graph, uint64_t node, uint64_t nth, rlcst_arc *arc) {
    if (nth >= rlcst_cdawg_degree(graph, node))
        return false;
    uint64_t at = first_arc(graph, node) + nth, code = packed_get(&graph->letters, at);
    arc->target = packed_get(&graph->targets, at);
    arc->offset = packed_get(&graph->offsets, at);
    arc->letter = code ? graph->index->bwt.column.letters[code - 1] : RLCST_TERMINATOR;
    uint64_t start = rlcst_cdawg_position(graph, arc->target);
    /* Opening does not check that labels nest, so a damaged graph needs these clamps. */
    arc->position = min_u64(start + arc->offset + rlcst_cdawg_length(graph, node), graph->index->length - 1);
    uint64_t end = arc->target == graph->sink
                       ? collection_segment_end(graph->index->records, arc->position) + 1
                       : start + rlcst_cdawg_length(graph, arc->target);
    arc->length = max_u64(end, arc->position) - arc->position;
    return true;
}

uint64_t rlcst_cdawg_locus(const rlcst_cdawg *graph, const char *pattern, size_t length, uint64_t *offset) {
    if (!graph || rlcst_count(graph->index, pattern, length) == 0)
        return RLCST_NONE;
    locus at = descend(graph, (const uint8_t *)pattern, length);
    if (offset)
        *offset = at.offset;
    return at.node;
}
