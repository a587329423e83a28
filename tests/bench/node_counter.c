#include "tests/bench/node_counter.h"

#include "cst/tree/tree.h"

static const uint8_t *seen[1024];
static size_t seen_count;

static void note_node(const uint8_t *bytes) {
    for (size_t i = 0; i < seen_count; i++)
        if (seen[i] == bytes)
            return;
    if (seen_count < COUNT_OF(seen))
        seen[seen_count++] = bytes;
}

#define ON_NODE_FETCH(bytes) note_node(bytes)
#include "grammar/array/query/portable.h"

#include "cst/parts/grammar_queries.h"

static const part_queries counting_queries = PART_QUERIES;

static void count_part(tree_part *part, unsigned form) {
    if (form == FORM_GRAMMAR)
        part->queries = &counting_queries;
    if (form == FORM_THINNED)
        part->form.walks.queries = &counting_queries.cells;
}

void node_counter_attach(const rlcst_tree *tree) {
    rlcst_tree *changed = (rlcst_tree *)tree;
    count_part(&changed->sa, container_version(&tree->index->file, "sa"));
    count_part(&changed->isa, container_version(&tree->index->file, "isa"));
    count_part(&changed->lcp, container_version(&tree->index->file, "lcp"));
}

size_t node_counter_take(void) {
    size_t count = seen_count;
    seen_count = 0;
    return count;
}
