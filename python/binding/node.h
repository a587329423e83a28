/* Nodes as Python values. */
#ifndef PYTHON_BINDING_NODE_H
#define PYTHON_BINDING_NODE_H

#include "handle.h"

typedef struct node {
    PyObject ob_base;
    handle *owner;
    rlcst_node rows;
    uint64_t string_depth; /* RLCST_NONE unless it came with the node */
} node;

extern PyTypeObject *node_type;
extern PyType_Spec node_spec;

/* None for no node. */
PyObject *new_node_at_depth(handle *owner, rlcst_node rows, uint64_t string_depth);

static inline PyObject *new_node(handle *owner, rlcst_node rows) {
    return new_node_at_depth(owner, rows, RLCST_NONE);
}

/* Raises unless the value is a node of that owner. */
bool read_node(PyObject *value, const handle *owner, rlcst_node *rows);

#endif
