#include "tests/bench/probe.h"

#include "support/base/bits.h"
#include "support/base/sort.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { CHECKED_QUERIES = 4096, ROUNDS = 9, WALKED_NODES = 20000000 };

const char *const probe_names[PROBE_OPERATIONS] = {"sa",           "isa", "lcp",   "parent", "next_sibling",
                                                   "string_depth", "lca", "slink", "wlink",  "child"};

double probe_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

uint64_t probe_random(uint64_t *seed, uint64_t bound) {
    return mix_u64(*seed += 0x9e3779b97f4a7c15U) % bound;
}

/* Only the first `asked` get their second node and their letters. */
static void make_queries(const probe_tree *tree, probe_query *queries, size_t asked) {
    uint64_t seed = 1;
    rlcst_node node = {0, tree->length};
    for (size_t i = 0; i < PROBE_QUERIES; i++) {
        if (node.hi - node.lo == tree->length) {
            node.lo = probe_random(&seed, tree->length);
            node.hi = node.lo + 1;
        }
        probe_query made = {probe_random(&seed, tree->length), node, node,
                            tree->parent(tree->context, node), 0,    0};
        node = made.parent;
        size_t place = probe_random(&seed, i + 1);
        queries[i] = queries[place];
        queries[place] = made;
    }
    int some_letter = 'A';
    for (size_t i = 0; i < asked; i++) {
        probe_query *query = &queries[i];
        /* The LCA of SDSL's cst_sada is wrong where one node is below the other. */
        for (int tries = 0;
             tries < 16 && query->other.lo < query->node.hi && query->node.lo < query->other.hi; tries++)
            query->other = queries[probe_random(&seed, PROBE_QUERIES)].node;
        tree->letters(tree->context, query);
        some_letter = query->edge_letter = query->edge_letter > 0 ? query->edge_letter : some_letter;
        query->letter_before = query->letter_before > 0 ? query->letter_before : some_letter;
    }
}

typedef enum probe_mode { INDEPENDENT, DEPENDENT, BATCH, MODES } probe_mode;

/* Always 0, which the compiler cannot know. */
static volatile uint64_t opaque_zero;

static void answer_some(const probe_tree *tree, probe_operation operation, probe_mode mode, size_t first) {
    uint64_t zero = opaque_zero, answer = 0;
    if (mode == BATCH)
        tree->batch(tree->context, operation, first);
    for (size_t i = first; mode == DEPENDENT && i < first + PROBE_BATCH; i++)
        answer = tree->answer(tree->context, operation, i + (answer & zero), false);
    for (size_t i = first; mode == INDEPENDENT && i < first + PROBE_BATCH; i++)
        answer += tree->answer(tree->context, operation, i, false);
    opaque_zero = answer & zero;
}

static uint64_t picoseconds(const probe_tree *tree, probe_operation operation, probe_mode mode,
                            double seconds, size_t *next) {
    size_t done = 0;
    double start = probe_now(), elapsed;
    do {
        answer_some(tree, operation, mode, *next);
        *next = (*next + PROBE_BATCH) % PROBE_QUERIES;
        done += PROBE_BATCH;
        elapsed = probe_now() - start;
    } while (elapsed < seconds);
    return (uint64_t)(elapsed * 1e12 / (double)done);
}

/* Each figure is the median of rounds that take turns with all the others, so that load from elsewhere falls
 * on them alike. */
static void time_operations(const probe_tree *tree, double seconds) {
    static const char *const modes[MODES] = {"independent", "dependent", "batch"};
    uint64_t times[(size_t)PROBE_OPERATIONS * MODES][ROUNDS] = {{0}};
    for (size_t round = 0, next = 0; round < ROUNDS; round++)
        for (unsigned i = 0; i < COUNT_OF(times); i++)
            if (i % MODES != BATCH || (tree->batch && tree->batch(tree->context, i / MODES, 0)))
                times[i][round] = picoseconds(tree, i / MODES, i % MODES, seconds / (double)ROUNDS, &next);
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        qsort(times[i], ROUNDS, sizeof **times, compare_u64);
        uint64_t median = times[i][ROUNDS / 2];
        if (median)
            printf("%s.%s\t%.1f\n", modes[i % MODES], probe_names[i / MODES], (double)median / 1000);
    }
}

bool probe_run(const probe_tree *tree, double seconds) {
    probe_query *queries = calloc(PROBE_QUERIES, sizeof *queries);
    if (!queries)
        return false;
    make_queries(tree, queries, seconds > 0 ? PROBE_QUERIES : CHECKED_QUERIES);
    tree->prepare(tree->context, queries);
    for (probe_operation operation = 0; operation < PROBE_OPERATIONS; operation++) {
        uint64_t checksum = 0;
        for (size_t i = 0; i < CHECKED_QUERIES; i++)
            checksum = mix_u64(checksum + tree->answer(tree->context, operation, i, true));
        printf("answers.%s\t%" PRIu64 "\n", probe_names[operation], checksum);
    }
    if (seconds > 0)
        time_operations(tree, seconds);
    double start = probe_now();
    uint64_t visited = tree->walk(tree->context, WALKED_NODES);
    printf("answers.walk\t%" PRIu64 "\nwalk\t%.2f\n", visited, (probe_now() - start) * 1e9 / (double)visited);
    free(queries);
    return true;
}
