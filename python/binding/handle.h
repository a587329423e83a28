/* The owner of an open index. Closing a handle makes every later use raise, but the index is freed only when
 * the last call that runs without the GIL has let go of it. */
#ifndef PYTHON_BINDING_HANDLE_H
#define PYTHON_BINDING_HANDLE_H

#include "convert.h"

#include <stdatomic.h>

typedef struct shared_index {
    atomic_size_t holders;
    rlcst_index *index;
} shared_index;

/* Both pointers are NULL once it is closed. */
typedef struct handle {
    PyObject ob_base;
    shared_index *shared;
    const rlcst_tree *tree;
    uint64_t length;
} handle;

extern PyTypeObject *handle_type;
extern PyType_Spec handle_spec;

/* Takes the index over, even if it fails. */
PyObject *new_handle(rlcst_index *index);

void raise_closed(void);

/* These raise if the handle is closed. What they give is valid until Python code runs or the GIL is released,
 * and making a list or a tuple may run the collector. */
static inline const rlcst_index *index_of(const handle *owner) {
    if (!owner->shared)
        raise_closed();
    return owner->shared ? owner->shared->index : NULL;
}

static inline const rlcst_tree *tree_of(const handle *owner) {
    if (!owner->tree)
        raise_closed();
    return owner->tree;
}

/* Keeps the index valid until let_go, which takes NULL too and needs no GIL. Raises if the handle is closed.
 */
shared_index *hold(const handle *owner);
void let_go(shared_index *shared);

#endif
