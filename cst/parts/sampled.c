/* The queries on the parts that take steps of LF. */
#include "cst/parts/part.h"
#include "grammar/array/node.h"

static uint64_t marks_get(const void *form, uint64_t row) {
    return marks_position(form, row);
}

static void marks_get_many(const void *form, const uint64_t *rows, size_t count, uint64_t *positions) {
    marks_positions(form, rows, count, positions);
}

static void marks_get_range(const void *form, uint64_t first, uint64_t count, uint64_t *positions) {
    marks_range(form, first, count, positions);
}

const part_queries sampled_sa_queries = {.cells = {marks_get, marks_get_many, marks_get_range}};

static uint64_t samples_get(const void *form, uint64_t position) {
    const walked_rows *isa = form;
    return walk_one(isa->bwt, row_samples_walk(&isa->samples, isa->bwt, position));
}

static void samples_get_many(const void *form, const uint64_t *positions, size_t count, uint64_t *rows) {
    const walked_rows *isa = form;
    for (size_t i = 0; i < count; i++)
        rows[i] = row_samples_walk(&isa->samples, isa->bwt, positions[i]);
    walk_many(isa->bwt, rows, count);
}

static void samples_get_range(const void *form, uint64_t first, uint64_t count, uint64_t *rows) {
    for (uint64_t i = 0; i < count; i++)
        rows[i] = first + i;
    samples_get_many(form, rows, count, rows);
}

const part_queries sampled_isa_queries = {.cells = {samples_get, samples_get_many, samples_get_range}};

_Static_assert((int)ARRAY_VALUE_BITS == (int)WALK_STEPS_SHIFT, "a cell of a thinned node reads as a walk");

static uint64_t thinned_get(const void *form, uint64_t position) {
    const walked_rows *isa = form;
    return walk_one(isa->bwt, isa->queries->get(&isa->grammar, position));
}

static void thinned_get_many(const void *form, const uint64_t *positions, size_t count, uint64_t *rows) {
    const walked_rows *isa = form;
    isa->queries->get_many(&isa->grammar, positions, count, rows);
    walk_many(isa->bwt, rows, count);
}

static void thinned_get_range(const void *form, uint64_t first, uint64_t count, uint64_t *rows) {
    const walked_rows *isa = form;
    isa->queries->range(&isa->grammar, first, count, rows);
    walk_many(isa->bwt, rows, count);
}

const part_queries thinned_isa_queries = {.cells = {thinned_get, thinned_get_many, thinned_get_range}};
