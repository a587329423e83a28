/* Opening an array, and checking an untrusted one. */
#ifndef GRAMMAR_ARRAY_OPEN_H
#define GRAMMAR_ARRAY_OPEN_H

#include "grammar/array/array.h"
#include "support/base/error.h"

/* What opening with checks learns about an array. */
typedef struct array_shape {
    uint64_t nodes, slots;
    unsigned height;
} array_shape;

/* With a `shape` to fill, checks all that the queries rely on, in time linear in the size. */
RLCST_MUST_CHECK rlcst_status array_open(array *cells, span in, const char *name, uint64_t length,
                                         bool minima, array_shape *shape, rlcst_error *error);

#endif
