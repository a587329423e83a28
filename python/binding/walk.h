/* The iterator over a subtree. */
#ifndef PYTHON_BINDING_WALK_H
#define PYTHON_BINDING_WALK_H

#include "handle.h"

extern PyTypeObject *walk_type;
extern PyType_Spec walk_spec;

PyObject *new_walk(handle *owner, rlcst_node top, rlcst_order order);

#endif
