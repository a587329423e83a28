/* Packing an array's nodes, children first. Each thread writes a stretch of them, and moves it to its place
 * once that is known. */
#ifndef GRAMMAR_ARRAY_WRITER_H
#define GRAMMAR_ARRAY_WRITER_H

#include "grammar/array/node.h"
#include "support/base/buffer.h"

#define LITERAL UINT64_MAX

/* A slot before it is packed. Offsets and values may count from anywhere: a node keeps only their
 * differences. */
typedef struct slot {
    uint64_t offset, cells;
    int64_t least;
    uint64_t address; /* or LITERAL */
    uint64_t minima;  /* the cells that are least; like the last field, only for an array with minima */
    unsigned height;  /* 0 for a literal */
    bool ends_with_least;
} slot;

static inline slot literal_slot(uint64_t offset, int64_t value) {
    return (slot){offset, 1, value, LITERAL, 1, 0, true};
}

/* Starts zeroed, but for the first two fields. */
typedef struct array_writer {
    bool minima;
    uint64_t base; /* the address of its first node; other writers' nodes that it refers to lie before */
    bool thins;    /* the next nodes are thinned where they have many literals in a row */
    uint64_t height;
    buffer nodes, fixups;
} array_writer;

static inline uint64_t array_writer_end(const array_writer *writer) {
    return writer->base + writer->nodes.size;
}

static inline bool array_writer_failed(const array_writer *writer) {
    return writer->nodes.failed || writer->fixups.failed;
}

static inline void array_writer_free(array_writer *writer) {
    buffer_free(&writer->nodes);
    buffer_free(&writer->fixups);
}

/* Writes consecutive slots as one node, or as a small tree of nodes if they are too many, and returns the
 * slot that stands for them. `slots` is used as scratch space. */
slot array_writer_list(array_writer *writer, slot *slots, size_t count);

/* Writes `copies` of a slot, each `step` above the one before. */
slot array_writer_power(array_writer *writer, slot first, uint64_t copies, int64_t step);

/* Writes all the top-level slots that start in one bucket. Their offsets and values are the array's own. */
slot array_writer_root(array_writer *writer, slot *slots, size_t count);

/* Gives the nodes the bytes that they would have had from a later base. False if that could change the width
 * of an address; they must then be written again. */
bool array_writer_move(array_writer *writer, uint64_t base);

#endif
