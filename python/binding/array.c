/* One cell of SA, ISA or LCP. rlcst.Array derives from this type, and its `_select` takes every other key. */
#include "handle.h"
#include "types.h"

typedef struct array {
    PyObject ob_base;
    handle *owner;
    uint64_t (*cell)(const rlcst_tree *, uint64_t);
} array;

static PyObject *array_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    handle *owner;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "O!s", handle_type, &owner, &name))
        return NULL;
    array *made = (array *)PyType_GenericAlloc(type, 0);
    if (made) {
        made->owner = (handle *)Py_NewRef((PyObject *)owner);
        made->cell = strcmp(name, "sa") == 0 ? rlcst_sa : strcmp(name, "isa") == 0 ? rlcst_isa : rlcst_lcp;
    }
    return (PyObject *)made;
}

static void array_dealloc(array *self) {
    Py_DECREF((PyObject *)self->owner);
    free_object((PyObject *)self);
}

static Py_ssize_t array_length(array *self) {
    return tree_of(self->owner) ? (Py_ssize_t)self->owner->length : -1;
}

static PyObject *array_get(array *self, PyObject *key) {
    /* A NumPy array claims to be an integer too, but unlike NumPy's scalars it is also a sequence. */
    if (!PyLong_CheckExact(key) && (!PyIndex_Check(key) || PySequence_Check(key)))
        return PyObject_CallMethod((PyObject *)self, "_select", "(O)", key);
    Py_ssize_t at = PyNumber_AsSsize_t(key, PyExc_IndexError), length = (Py_ssize_t)self->owner->length;
    const rlcst_tree *tree = at == -1 && PyErr_Occurred() ? NULL : tree_of(self->owner);
    if (!tree)
        return NULL;
    if (at < -length || at >= length)
        return PyErr_Format(PyExc_IndexError, "%zd is out of range for an array of %zd cells", at, length);
    return new_number(self->cell(tree, (uint64_t)(at < 0 ? at + length : at)));
}

static PyType_Slot slots[] = {{Py_tp_new, array_new},
                              {Py_tp_dealloc, array_dealloc},
                              {Py_mp_length, array_length},
                              {Py_mp_subscript, array_get},
                              {0}};

PyType_Spec array_spec = {"rlcst._binding.Array", sizeof(array), 0, BASE_TYPE, slots};
