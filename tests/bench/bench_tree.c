/* bench_tree INDEX SECONDS [copy]: times the operations of an rlcst tree (see probe.h), and a few of its own.
 */
#include "support/base/bits.h"
#include "tests/bench/node_counter.h"
#include "tests/bench/probe.h"

#include <rlcst/rlcst.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct timed_tree {
    const rlcst_tree *tree;
    uint64_t cells[PROBE_QUERIES];
    rlcst_node nodes[PROBE_QUERIES], others[PROBE_QUERIES], parents[PROBE_QUERIES];
    char edge_letters[PROBE_QUERIES], letters_before[PROBE_QUERIES];
} timed_tree;

static rlcst_node parent(void *context, rlcst_node node) {
    return rlcst_parent(((timed_tree *)context)->tree, node);
}

static void letters(void *context, probe_query *query) {
    const rlcst_tree *tree = ((timed_tree *)context)->tree;
    query->edge_letter = rlcst_letter(tree, query->node, rlcst_string_depth(tree, query->parent));
    query->letter_before = rlcst_bwt(tree, query->node.lo);
}

static void prepare(void *context, const probe_query *queries) {
    timed_tree *timed = context;
    for (size_t i = 0; i < PROBE_QUERIES; i++) {
        timed->cells[i] = queries[i].cell;
        timed->nodes[i] = queries[i].node;
        timed->others[i] = queries[i].other;
        timed->parents[i] = queries[i].parent;
        timed->edge_letters[i] = (char)queries[i].edge_letter;
        timed->letters_before[i] = (char)queries[i].letter_before;
    }
}

static uint64_t answer(void *context, probe_operation operation, size_t i, bool exact) {
    (void)exact;
    const timed_tree *timed = context;
    const rlcst_tree *tree = timed->tree;
    switch (operation) {
    case PROBE_SA:
        return rlcst_sa(tree, timed->cells[i]);
    case PROBE_ISA:
        return rlcst_isa(tree, timed->cells[i]);
    case PROBE_LCP:
        return rlcst_lcp(tree, timed->cells[i]);
    case PROBE_PARENT:
        return probe_digest(rlcst_parent(tree, timed->nodes[i]));
    case PROBE_NEXT_SIBLING:
        return probe_digest(rlcst_next_sibling(tree, timed->nodes[i]));
    case PROBE_STRING_DEPTH:
        return rlcst_string_depth(tree, timed->nodes[i]);
    case PROBE_LCA:
        return probe_digest(rlcst_lca(tree, timed->nodes[i], timed->others[i]));
    case PROBE_SLINK:
        return probe_digest(rlcst_slink(tree, timed->nodes[i]));
    case PROBE_WLINK:
        return probe_digest(rlcst_wlink(tree, timed->nodes[i], (uint8_t)timed->letters_before[i]));
    default:
        return probe_digest(rlcst_child(tree, timed->parents[i], (uint8_t)timed->edge_letters[i]));
    }
}

static bool batch(void *context, probe_operation operation, size_t first) {
    const timed_tree *timed = context;
    uint64_t numbers[PROBE_BATCH];
    rlcst_node nodes[PROBE_BATCH];
    if (operation == PROBE_SA)
        rlcst_sa_batch(timed->tree, timed->cells + first, PROBE_BATCH, numbers);
    else if (operation == PROBE_ISA)
        rlcst_isa_batch(timed->tree, timed->cells + first, PROBE_BATCH, numbers);
    else if (operation == PROBE_LCP)
        rlcst_lcp_batch(timed->tree, timed->cells + first, PROBE_BATCH, numbers);
    else if (operation == PROBE_PARENT)
        rlcst_parent_batch(timed->tree, timed->nodes + first, PROBE_BATCH, nodes);
    else if (operation == PROBE_STRING_DEPTH)
        rlcst_string_depth_batch(timed->tree, timed->nodes + first, PROBE_BATCH, numbers);
    else if (operation == PROBE_LCA)
        rlcst_lca_batch(timed->tree, timed->nodes + first, timed->others + first, PROBE_BATCH, nodes);
    else if (operation == PROBE_WLINK)
        rlcst_wlink_batch(timed->tree, timed->nodes + first, timed->letters_before + first, PROBE_BATCH,
                          nodes);
    else if (operation == PROBE_SLINK)
        rlcst_slink_batch(timed->tree, timed->nodes + first, PROBE_BATCH, nodes);
    else if (operation == PROBE_CHILD)
        rlcst_child_batch(timed->tree, timed->parents + first, timed->edge_letters + first, PROBE_BATCH,
                          nodes);
    else
        return false;
    return true;
}

static uint64_t walk(void *context, uint64_t most) {
    const rlcst_tree *tree = ((timed_tree *)context)->tree;
    rlcst_walk *nodes;
    uint64_t visited = 0;
    if (rlcst_walk_create(tree, rlcst_root(tree), RLCST_PREORDER, &nodes, NULL) != RLCST_OK)
        return 0;
    while (visited < most && rlcst_walk_next(nodes).hi)
        visited++;
    rlcst_walk_free(nodes);
    return visited;
}

enum { RANGE_CELLS = 4096 };

/* Each returns the units of work that it did. */
static size_t read_range(const rlcst_tree *tree, uint64_t row) {
    uint64_t positions[RANGE_CELLS];
    return rlcst_sa_range(tree, row, RANGE_CELLS, positions);
}

static size_t find_tree_depth(const rlcst_tree *tree, uint64_t row) {
    return rlcst_tree_depth(tree, rlcst_leaf(tree, row)) != RLCST_NONE;
}

static size_t find_level_ancestor(const rlcst_tree *tree, uint64_t row) {
    return rlcst_ancestor_at_tree_depth(tree, rlcst_leaf(tree, row), 1).hi != 0;
}

/* This one lies below the full top of the tree. */
static size_t find_deep_ancestor(const rlcst_tree *tree, uint64_t row) {
    rlcst_ancestor_at_tree_depth(tree, rlcst_leaf(tree, row), 12);
    return 1;
}

static void time_rows(const rlcst_tree *tree, const char *name, size_t (*work)(const rlcst_tree *, uint64_t),
                      double seconds) {
    uint64_t seed = 2, units = 0;
    double start = probe_now();
    do
        units += work(tree, probe_random(&seed, rlcst_root(tree).hi));
    while (probe_now() - start < seconds);
    printf("%s\t%.2f\n", name, (probe_now() - start) * 1e9 / (double)units);
}

static void count_nodes(timed_tree *timed) {
    enum { COUNTED = 10000 };
    node_counter_attach(timed->tree);
    for (probe_operation operation = 0; operation < PROBE_OPERATIONS; operation++) {
        size_t nodes = 0;
        for (size_t i = 0; i < COUNTED; i++) {
            answer(timed, operation, i, false);
            nodes += node_counter_take();
        }
        printf("nodes.%s\t%.1f\n", probe_names[operation], (double)nodes / (double)COUNTED);
    }
}

int main(int count, char **arguments) {
    if (count < 3) {
        fputs("usage: bench_tree INDEX SECONDS [copy]\n", stderr);
        return 2;
    }
    static timed_tree timed;
    rlcst_index *index;
    rlcst_error error = {RLCST_OK, "the index has no tree"};
    double seconds = strtod(arguments[2], NULL), start = probe_now();
    rlcst_status status = rlcst_open_with(arguments[1], count > 3 ? RLCST_OPEN_COPY : 0, &index, &error);
    printf("open_seconds\t%.3f\n", probe_now() - start);
    timed.tree = rlcst_tree_of(index);
    bool ok = status == RLCST_OK && timed.tree;
    if (ok) {
        printf("symbols\t%zu\nbytes\t%zu\n", (size_t)rlcst_length(index), (size_t)rlcst_size(index));
        probe_tree probed = {&timed, rlcst_length(index), parent, letters, prepare, answer, batch, walk};
        ok = probe_run(&probed, seconds);
        time_rows(timed.tree, "sa_range", read_range, seconds);
        time_rows(timed.tree, "tree_depth", find_tree_depth, seconds);
        time_rows(timed.tree, "level_ancestor", find_level_ancestor, seconds);
        time_rows(timed.tree, "level_ancestor_12", find_deep_ancestor, seconds);
        if (seconds > 0)
            count_nodes(&timed);
    } else {
        fprintf(stderr, "bench_tree: %s\n", error.message);
    }
    rlcst_close(index);
    return !ok;
}
