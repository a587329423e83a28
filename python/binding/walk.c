#include "walk.h"

#include "node.h"

enum { NODES_BETWEEN_SIGNALS = 1 << 14 };

typedef struct walk {
    PyObject ob_base;
    handle *owner;
    shared_index *shared; /* since a walk must be freed before its index */
    rlcst_walk *steps;
    size_t taken;
} walk;

PyTypeObject *walk_type;

PyObject *new_walk(handle *owner, rlcst_node top, rlcst_order order) {
    walk *made = (walk *)PyType_GenericAlloc(walk_type, 0);
    if (!made)
        return NULL;
    made->owner = (handle *)Py_NewRef((PyObject *)owner);
    made->shared = hold(owner);
    rlcst_error error;
    if (made->shared && rlcst_walk_create(owner->tree, top, order, &made->steps, &error) != RLCST_OK)
        raise_error(&error);
    if (!made->steps)
        Py_CLEAR(made);
    return (PyObject *)made;
}

static void walk_dealloc(walk *self) {
    rlcst_walk_free(self->steps);
    let_go(self->shared);
    Py_DECREF((PyObject *)self->owner);
    free_object((PyObject *)self);
}

/* list(walk) runs no Python code that would notice Ctrl-C, so this looks for it. */
static PyObject *walk_next(walk *self) {
    if (++self->taken % NODES_BETWEEN_SIGNALS == 0 && PyErr_CheckSignals() < 0)
        return NULL;
    if (!tree_of(self->owner))
        return NULL;
    rlcst_node rows = rlcst_walk_next(self->steps);
    if (rlcst_is_no_node(rows))
        return NULL;
    bool depth_is_free = rows.hi - rows.lo > 1;
    return new_node_at_depth(self->owner, rows,
                             depth_is_free ? rlcst_walk_string_depth(self->steps) : RLCST_NONE);
}

static PyObject *skip(walk *self, PyObject *Py_UNUSED(nothing)) {
    if (!tree_of(self->owner))
        return NULL;
    rlcst_walk_skip(self->steps);
    return none();
}

static PyMethodDef methods[] = {
    {"skip", AS_METHOD(skip), METH_NOARGS,
     "skip($self, /)\n--\n\nIn pre-order, leaves out what is below the node that came last."},
    {0}};

static PyType_Slot slots[] = {{Py_tp_doc, "An iterator over the nodes of a subtree, in constant memory."},
                              {Py_tp_dealloc, walk_dealloc},
                              {Py_tp_iter, PyObject_SelfIter},
                              {Py_tp_iternext, walk_next},
                              {Py_tp_methods, methods},
                              {0}};

PyType_Spec walk_spec = {"rlcst.Walk", sizeof(walk), 0, FINAL_TYPE, slots};
