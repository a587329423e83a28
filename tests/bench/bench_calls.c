/* bench_calls INDEX NODES: the C side of suite_python.py. NODES holds pairs of rows. For each name that it
 * reads from standard input it makes that call on all of them, and prints the nanoseconds for one and a sum
 * of the answers. So the two languages can take turns within milliseconds. */
#include <inttypes.h>
#include <rlcst/rlcst.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { COUNT = 1 << 16 };

static rlcst_node nodes[COUNT + 1], found[COUNT];
static uint64_t rows[COUNT], values[COUNT];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

#define ONCE(word, call)                                                                                     \
    if (strcmp(name, word) == 0)                                                                             \
    call
#define EACH(word, answer) ONCE(word, for (size_t i = 0; i < COUNT; i++) values[i] = (answer))

static void run(const rlcst_tree *tree, const char *name) {
    EACH("parent", rlcst_parent(tree, nodes[i]).hi);
    EACH("suffix_link", rlcst_slink(tree, nodes[i]).hi);
    EACH("string_depth", rlcst_string_depth(tree, nodes[i]));
    EACH("child", rlcst_child(tree, nodes[i], 'C').hi);
    EACH("weiner_link", rlcst_wlink(tree, nodes[i], 'C').hi);
    EACH("lca", rlcst_lca(tree, nodes[i], nodes[i + 1]).hi);
    EACH("sa", rlcst_sa(tree, rows[i]));
    ONCE("parent_batch", rlcst_parent_batch(tree, nodes, COUNT, found));
    ONCE("lca_batch", rlcst_lca_batch(tree, nodes, nodes + 1, COUNT, found));
    ONCE("string_depth_batch", rlcst_string_depth_batch(tree, nodes, COUNT, values));
    ONCE("sa_batch", rlcst_sa_batch(tree, rows, COUNT, values));
    ONCE("sa_range", rlcst_sa_range(tree, rlcst_root(tree).hi / 2, COUNT, values));
    ONCE("lcp_range", rlcst_lcp_range(tree, rlcst_root(tree).hi / 2, COUNT, values));
}

int main(int argc, char **argv) {
    rlcst_index *index = NULL;
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    bool ok = file && fread(nodes, sizeof nodes, 1, file) == 1 &&
              rlcst_open_with(argv[1], RLCST_OPEN_COPY, &index, NULL) == RLCST_OK;
    if (file)
        fclose(file);
    for (size_t i = 0; i < COUNT; i++)
        rows[i] = nodes[i].lo;
    for (char name[64]; ok && scanf("%63s", name) == 1; fflush(stdout)) {
        memset(found, 0, sizeof found);
        memset(values, 0, sizeof values);
        double start = now();
        run(rlcst_tree_of(index), name);
        double time = now() - start;
        uint64_t sum = 0;
        for (size_t i = 0; i < COUNT; i++)
            sum += values[i] + found[i].hi;
        printf("%f %" PRIu64 "\n", time / (double)COUNT, sum);
    }
    rlcst_close(index);
    return !ok;
}
