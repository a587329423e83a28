/* Routines that search for patterns, and that list rows and nodes of the tree. */
#include "../routine.h"

/* Counting has no callback, so it goes in blocks between which it can be stopped. */
enum { BLOCK = 1024 };

typedef struct hit_arguments {
    rlcst_hit_options options;
    patterns patterns;
    numbers rows; /* of some nodes, or the fields of a cursor */
} hit_arguments;

static const hit_arguments hit_defaults = {.options = RLCST_HIT_OPTIONS_INIT};
static const field hit_fields[] = {FIELD(hit_arguments, patterns),     FIELD(hit_arguments, rows),
                                   OPTION(hit_arguments, mismatches),  OPTION(hit_arguments, both_strands),
                                   OPTION(hit_arguments, core_length), OPTION(hit_arguments, core_offset),
                                   OPTION(hit_arguments, max_hits),    OPTION(hit_arguments, degenerate),
                                   OPTION(hit_arguments, circular),    {0}};

static size_t block_at(const hit_arguments *given, size_t first) {
    size_t left = given->patterns.count - first, most = given->options.mismatches ? 1 : BLOCK;
    return left < most ? left : most;
}

static rlcst_status run_count(work *own, void *arguments) {
    const hit_arguments *given = arguments;
    uint64_t counts[BLOCK];
    rlcst_status status = RLCST_OK;
    for (size_t first = 0, size; status == RLCST_OK && (size = block_at(given, first)); first += size) {
        status = rlcst_count_hits(own->index, given->patterns.items + first, size, &given->options, counts,
                                  &own->error);
        if (status == RLCST_OK)
            status = status_of_send(channel_send(&own->out, LANE_ROWS, counts, size * sizeof *counts));
        channel_progress(&own->out, "searching", first + size, given->patterns.count);
    }
    return status;
}

static rlcst_status run_find(work *own, void *arguments) {
    const hit_arguments *given = arguments;
    rlcst_node rows[BLOCK];
    int stopped = 0;
    for (size_t first = 0, size; !stopped && (size = block_at(given, first)); first += size) {
        rlcst_find_batch(own->index, given->patterns.items + first, size, rows);
        stopped = channel_send(&own->out, LANE_ROWS, rows, size * sizeof *rows);
    }
    return status_of_send(stopped);
}

typedef struct hit_sink {
    channel *out;
    const rlcst_pattern *block;
    size_t first;
} hit_sink;

static int send_hit(void *context, const rlcst_hit *hit) {
    const hit_sink *sink = context;
    return SEND_NUMBERS(sink->out, LANE_ROWS, PLACE(hit->place), sink->block[hit->pattern].length,
                        hit->mismatches, sink->first + hit->pattern);
}

static rlcst_status run_locate(work *own, void *arguments) {
    const hit_arguments *given = arguments;
    rlcst_status status = RLCST_OK;
    for (size_t first = 0, size; status == RLCST_OK && (size = block_at(given, first)); first += size) {
        hit_sink sink = {&own->out, given->patterns.items + first, first};
        status =
            rlcst_locate_hits(own->index, sink.block, size, &given->options, send_hit, &sink, &own->error);
        if (status == RLCST_OK)
            status =
                status_of_send(channel_progress(&own->out, "searching", first + size, given->patterns.count));
    }
    return status;
}

static int send_positions(void *out, const uint64_t *positions, size_t count) {
    return channel_send(out, LANE_ROWS, positions, count * sizeof *positions);
}

/* Of one pattern, or else of a cursor. */
static rlcst_status run_positions(work *own, void *arguments) {
    const hit_arguments *given = arguments;
    const rlcst_pattern *pattern = given->patterns.items;
    if (pattern)
        return rlcst_locate(own->index, pattern->letters, pattern->length, send_positions, &own->out,
                            &own->error);
    return rlcst_cursor_locate(own->index, given->rows.items, send_positions, &own->out, &own->error);
}

/* For each pattern or each node, sends a row for each genome that has it. */
static rlcst_status run_tally(work *own, void *arguments) {
    const hit_arguments *given = arguments;
    const rlcst_pattern *sought = given->patterns.items;
    const rlcst_node *nodes = given->rows.items;
    size_t asked = sought ? given->patterns.count : given->rows.count / 2;
    rlcst_tally *tally = NULL;
    rlcst_status status = rlcst_tally_create(own->index, &tally, &own->error);
    for (size_t i = 0; status == RLCST_OK && i < asked; i++) {
        const rlcst_share *shares;
        size_t count;
        status = sought ? rlcst_tally_pattern(tally, sought[i].letters, sought[i].length, &given->options,
                                              &shares, &count, &own->error)
                        : rlcst_tally_node(tally, nodes[i], &shares, &count, &own->error);
        if (status != RLCST_OK)
            break;
        channel_begin(&own->out);
        for (size_t j = 0; j < count; j++)
            PUT_NUMBERS(&own->out, LANE_ROWS, i, shares[j].genome, shares[j].count);
        status = status_of_send(channel_commit(&own->out));
    }
    rlcst_tally_free(tally);
    return status;
}

typedef struct backward_arguments {
    patterns patterns;
    numbers rows; /* a node for each pattern */
    uint64_t min_count;
} backward_arguments;

static const backward_arguments backward_defaults;
static const field backward_fields[] = {FIELD(backward_arguments, patterns),
                                        FIELD(backward_arguments, rows),
                                        FIELD(backward_arguments, min_count),
                                        {0}};

static rlcst_status run_backward(work *own, void *arguments) {
    const backward_arguments *given = arguments;
    const rlcst_node *nodes = given->rows.items;
    rlcst_backward_search searches[BLOCK];
    int stopped = 0;
    for (size_t next = 0, size; !stopped && next < given->patterns.count;) {
        for (size = 0; size < BLOCK && next < given->patterns.count; size++, next++) {
            rlcst_pattern pattern = given->patterns.items[next];
            searches[size] = (rlcst_backward_search){nodes[next], (const uint8_t *)pattern.letters,
                                                     pattern.length, given->min_count};
        }
        rlcst_backward_search_batch(rlcst_tree_of(own->index), searches, size);
        channel_begin(&own->out);
        for (size_t i = 0; i < size; i++)
            PUT_NUMBERS(&own->out, LANE_ROWS, searches[i].rows.lo, searches[i].rows.hi, searches[i].length);
        stopped = channel_commit(&own->out);
    }
    return status_of_send(stopped);
}

typedef struct walk_arguments {
    uint64_t lo, hi;
    rlcst_order order;
    bool leaves;
} walk_arguments;

static const walk_arguments walk_defaults;
static const field walk_fields[] = {FIELD(walk_arguments, lo),
                                    FIELD(walk_arguments, hi),
                                    FIELD(walk_arguments, order),
                                    FIELD(walk_arguments, leaves),
                                    {0}};

static rlcst_status run_walk(work *own, void *arguments) {
    const walk_arguments *given = arguments;
    rlcst_walk *walk = NULL;
    rlcst_status status = rlcst_walk_create(rlcst_tree_of(own->index), (rlcst_node){given->lo, given->hi},
                                            given->order, &walk, &own->error);
    for (rlcst_node node; status == RLCST_OK && !rlcst_is_no_node(node = rlcst_walk_next(walk));)
        if (given->leaves || node.hi - node.lo > 1)
            status = status_of_send(
                SEND_NUMBERS(&own->out, LANE_ROWS, node.lo, node.hi, rlcst_walk_string_depth(walk)));
    rlcst_walk_free(walk);
    return status;
}

static rlcst_status run_run_starts(work *own, void *Py_UNUSED(arguments)) {
    uint64_t rows[BLOCK], from = 0;
    int stopped = 0;
    for (size_t count; !stopped && (count = rlcst_run_starts(rlcst_tree_of(own->index), from, rows, BLOCK));
         from = rows[count - 1] + 1)
        stopped = channel_send(&own->out, LANE_ROWS, rows, count * sizeof *rows);
    return status_of_send(stopped);
}

const routine search_routines[] = {ROUTINE_WITH(count, hit, true),
                                   ROUTINE_WITH(find, hit, true),
                                   ROUTINE_WITH(locate, hit, true),
                                   ROUTINE_WITH(positions, hit, true),
                                   ROUTINE_WITH(tally, hit, true),
                                   ROUTINE(backward, true),
                                   ROUTINE(walk, true),
                                   ROUTINE_WITH(run_starts, walk, true),
                                   {0}};
