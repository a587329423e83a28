/* Karp-Rabin fingerprints of the text and of patterns, for one base. */
#include "handle.h"
#include "types.h"

typedef struct fingerprints {
    PyObject ob_base;
    handle *owner;
    shared_index *shared; /* since they must be freed before their index */
    rlcst_fingerprints *prepared;
} fingerprints;

static PyObject *fingerprints_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    PyObject *owner, *given;
    uint64_t base;
    if (!PyArg_ParseTuple(arguments, "O!O", handle_type, &owner, &given) ||
        !read_number(given, "the base", &base))
        return NULL;
    fingerprints *made = (fingerprints *)PyType_GenericAlloc(type, 0);
    if (!made)
        return NULL;
    made->owner = (handle *)Py_NewRef(owner);
    if ((made->shared = hold(made->owner))) {
        rlcst_error error;
        PyThreadState *state = PyEval_SaveThread();
        rlcst_status status = rlcst_fingerprints_create(made->shared->index, base, &made->prepared, &error);
        PyEval_RestoreThread(state);
        if (status != RLCST_OK)
            raise_error(&error);
    }
    if (!made->prepared)
        Py_CLEAR(made);
    return (PyObject *)made;
}

static void fingerprints_dealloc(fingerprints *self) {
    rlcst_fingerprints_free(self->prepared);
    let_go(self->shared);
    Py_DECREF((PyObject *)self->owner);
    free_object((PyObject *)self);
}

static PyObject *of_text(fingerprints *self, PyObject *const *arguments, Py_ssize_t given) {
    uint64_t position, length;
    if (!expect_arguments(given, 2) ||
        !read_below(arguments[0], self->owner->length, PyExc_IndexError, "a position", &position) ||
        !read_number(arguments[1], "the length", &length) || !index_of(self->owner))
        return NULL;
    return new_number(rlcst_fingerprint_text(self->prepared, position, length));
}

static PyObject *of_pattern(fingerprints *self, PyObject *argument) {
    rlcst_pattern pattern;
    PyObject *letters = read_letters(argument, &pattern), *value = NULL;
    if (letters && index_of(self->owner))
        value = new_number(rlcst_fingerprint_pattern(self->prepared, pattern.letters, pattern.length));
    Py_XDECREF(letters);
    return value;
}

static PyMethodDef methods[] = {
    {"of_text", AS_METHOD(of_text), METH_FASTCALL,
     "of_text($self, position, length, /)\n--\n\nOf the letters at a text position; None unless they lie in "
     "one segment."},
    {"of_pattern", AS_METHOD(of_pattern), METH_O,
     "of_pattern($self, pattern, /)\n--\n\nOf a pattern; None if one of its letters matches nothing."},
    {0}};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Karp-Rabin fingerprints modulo 2**61 - 1, from Index.fingerprints."},
    {Py_tp_new, fingerprints_new},
    {Py_tp_dealloc, fingerprints_dealloc},
    {Py_tp_methods, methods},
    {0}};

PyType_Spec fingerprints_spec = {"rlcst.Fingerprints", sizeof(fingerprints), 0,
                                 Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
