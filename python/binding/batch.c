/* Batches and ranges, straight between the caller's buffers and without the GIL. They go in blocks, so that
 * Ctrl-C is noticed, and so that a block is still in the cache when the library reads it after the check. */
#include "handle.h"
#include "types.h"

#include <time.h>

enum { BLOCK = 1 << 14, NANOSECONDS_BETWEEN_SIGNALS = 50 * 1000 * 1000 };

/* The bytes of an item, which also tell what it is. */
enum { NOTHING = 0, LETTER = 1, CELL = sizeof(uint64_t), NODE = sizeof(rlcst_node) };

typedef struct block {
    const rlcst_tree *tree;
    uint64_t first; /* the cell at which a range's block starts */
    const void *input, *second;
    void *output;
    size_t count;
} block;

/* Each has a name, the items of its output and of two inputs, and its call on the block b. */
#define BATCHES(X)                                                                                           \
    X(sa_range, CELL, NOTHING, NOTHING, rlcst_sa_range(b.tree, b.first, b.count, b.output))                  \
    X(isa_range, CELL, NOTHING, NOTHING, rlcst_isa_range(b.tree, b.first, b.count, b.output))                \
    X(lcp_range, CELL, NOTHING, NOTHING, rlcst_lcp_range(b.tree, b.first, b.count, b.output))                \
    X(sa, CELL, CELL, NOTHING, rlcst_sa_batch(b.tree, b.input, b.count, b.output))                           \
    X(isa, CELL, CELL, NOTHING, rlcst_isa_batch(b.tree, b.input, b.count, b.output))                         \
    X(lcp, CELL, CELL, NOTHING, rlcst_lcp_batch(b.tree, b.input, b.count, b.output))                         \
    X(parent, NODE, NODE, NOTHING, rlcst_parent_batch(b.tree, b.input, b.count, b.output))                   \
    X(string_depth, CELL, NODE, NOTHING, rlcst_string_depth_batch(b.tree, b.input, b.count, b.output))       \
    X(lca, NODE, NODE, NODE, rlcst_lca_batch(b.tree, b.input, b.second, b.count, b.output))                  \
    X(slink, NODE, NODE, NOTHING, rlcst_slink_batch(b.tree, b.input, b.count, b.output))                     \
    X(child, NODE, NODE, LETTER, rlcst_child_batch(b.tree, b.input, b.second, b.count, b.output))            \
    X(wlink, NODE, NODE, LETTER, rlcst_wlink_batch(b.tree, b.input, b.second, b.count, b.output))

#define DEFINE_RUN(name, output, input, second, call)                                                        \
    static void run_##name(block b) {                                                                        \
        call;                                                                                                \
    }
#define LIST_BATCH(name, output, input, second, call) {#name, {output, input, second}, run_##name},

BATCHES(DEFINE_RUN)

typedef struct batch {
    const char *name;
    size_t items[3];
    void (*run)(block);
} batch;

static const batch batches[] = {BATCHES(LIST_BATCH)};

/* No value reaches 2^63 unless it is out of range, so the top bit of a difference tells. This vectorises. */
static bool in_range(const void *items, size_t item, size_t count, uint64_t length) {
    const uint64_t *values = items;
    uint64_t signs = 0;
    for (size_t i = 0; item == CELL && i < count; i++)
        signs |= values[i] | (length - 1 - values[i]);
    for (size_t i = 0; item == NODE && i < count; i++)
        signs |= values[2 * i] | values[2 * i + 1] | (values[2 * i + 1] - values[2 * i]) |
                 (length - values[2 * i + 1]);
    return signs >> 63 == 0;
}

static int64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Advances *done for a while. False if an input is out of range. */
static bool run_blocks(const batch *kind, const rlcst_index *index, uint64_t first, const Py_buffer *buffers,
                       size_t count, size_t *done) {
    const size_t *items = kind->items;
    int64_t until = nanoseconds() + NANOSECONDS_BETWEEN_SIGNALS;
    do {
        size_t at = *done;
        block b = {.tree = rlcst_tree_of(index),
                   .first = first + at,
                   .output = (char *)buffers[0].buf + at * items[0],
                   .input = (char *)buffers[1].buf + at * items[1],
                   .second = (char *)buffers[2].buf + at * items[2],
                   .count = count - at < BLOCK ? count - at : BLOCK};
        if (!in_range(b.input, items[1], b.count, rlcst_length(index)) ||
            !in_range(b.second, items[2], b.count, rlcst_length(index)))
            return false;
        kind->run(b);
        *done += b.count;
    } while (*done < count && nanoseconds() < until);
    return true;
}

static void run_all(const batch *kind, const handle *owner, uint64_t first, const Py_buffer *buffers) {
    size_t count = (size_t)buffers[0].len / kind->items[0];
    for (size_t i = 0; i < 3; i++)
        if ((size_t)buffers[i].len != count * kind->items[i] ||
            (count && kind->items[i] >= CELL && (uintptr_t)buffers[i].buf % CELL)) {
            PyErr_SetString(PyExc_ValueError, "the arrays of a batch must be aligned and equally long");
            return;
        }
    shared_index *shared = tree_of(owner) ? hold(owner) : NULL;
    for (size_t done = 0; shared && done < count;) {
        PyThreadState *state = PyEval_SaveThread();
        bool ok = run_blocks(kind, shared->index, first, buffers, count, &done);
        PyEval_RestoreThread(state);
        if (!ok)
            PyErr_Format(PyExc_IndexError, "the batch has a value out of range for %llu rows", owner->length);
        if (!ok || PyErr_CheckSignals() < 0)
            break;
    }
    let_go(shared);
}

PyObject *run_batch(PyObject *Py_UNUSED(module), PyObject *arguments) {
    handle *owner;
    const char *name;
    unsigned long long first;
    Py_buffer buffers[3];
    if (!PyArg_ParseTuple(arguments, "O!sKw*y*y*", handle_type, &owner, &name, &first, &buffers[0],
                          &buffers[1], &buffers[2]))
        return NULL;
    const batch *kind = batches, *end = batches + sizeof batches / sizeof *batches;
    while (kind < end && strcmp(kind->name, name) != 0)
        kind++;
    if (kind < end)
        run_all(kind, owner, first, buffers);
    else
        PyErr_Format(PyExc_ValueError, "no batch is named %s", name);
    for (size_t i = 0; i < 3; i++)
        PyBuffer_Release(&buffers[i]);
    return PyErr_Occurred() ? NULL : none();
}
