/* The tree's single operations. rlcst.Tree derives from this type, and adds what needs NumPy. */
#include "node.h"
#include "types.h"
#include "walk.h"

typedef struct tree_object {
    PyObject ob_base;
    handle *owner;
} tree_object;

static PyObject *tree_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    handle *owner;
    if (!PyArg_ParseTuple(arguments, "O!", handle_type, &owner) || !tree_of(owner))
        return NULL;
    tree_object *made = (tree_object *)PyType_GenericAlloc(type, 0);
    if (made)
        made->owner = (handle *)Py_NewRef((PyObject *)owner);
    return (PyObject *)made;
}

static void tree_dealloc(tree_object *self) {
    Py_DECREF((PyObject *)self->owner);
    free_object((PyObject *)self);
}

static PyObject *get_root(tree_object *self, void *Py_UNUSED(closure)) {
    const rlcst_tree *tree = tree_of(self->owner);
    return tree ? new_node(self->owner, rlcst_root(tree)) : NULL;
}

static PyObject *locus(tree_object *self, PyObject *argument) {
    rlcst_pattern pattern;
    PyObject *letters = read_letters(argument, &pattern);
    const rlcst_tree *tree = letters ? tree_of(self->owner) : NULL;
    PyObject *found = tree ? new_node(self->owner, rlcst_locus(tree, pattern.letters, pattern.length)) : NULL;
    Py_XDECREF(letters);
    return found;
}

/* What the arguments of a method were read as, by their places. */
typedef struct operands {
    uint64_t n[3];
    rlcst_node nodes[2];
} operands;

/* `kinds` has a letter for each argument: a row, the end of some rows, a position, a vertex or any number. */
static inline const rlcst_tree *read_operands(const handle *owner, PyObject *const *arguments,
                                              Py_ssize_t given, const char *kinds, operands *read) {
    bool ok = expect_arguments(given, (Py_ssize_t)strlen(kinds));
    for (size_t i = 0; ok && kinds[i]; i++) {
        if (kinds[i] == 'v')
            ok = read_node(arguments[i], owner, &read->nodes[i]);
        else if (kinds[i] == 'n')
            ok = read_number(arguments[i], "the number", &read->n[i]);
        else
            ok = read_below(arguments[i], owner->length + (kinds[i] == 'e'), PyExc_IndexError,
                            kinds[i] == 'p' ? "a position" : "a row", &read->n[i]);
    }
    return ok ? tree_of(owner) : NULL;
}

static PyObject *checked_node(handle *owner, rlcst_node rows) {
    if (rlcst_is_no_node(rows) || !rlcst_same_node(rlcst_lca(owner->tree, rows, rows), rows))
        return PyErr_Format(PyExc_ValueError, "no node has the rows from %llu to %llu", rows.lo, rows.hi);
    return new_node(owner, rows);
}

#define METHOD(name, kinds, value)                                                                           \
    static PyObject *name(tree_object *self, PyObject *const *arguments, Py_ssize_t given) {                 \
        operands x;                                                                                          \
        const rlcst_tree *tree = read_operands(self->owner, arguments, given, kinds, &x);                    \
        return tree ? (value) : NULL;                                                                        \
    }

METHOD(node_of_rows, "re", checked_node(self->owner, (rlcst_node){x.n[0], x.n[1]}))
METHOD(leaf, "r", new_node(self->owner, rlcst_leaf(tree, x.n[0])))
METHOD(lca, "vv", new_node(self->owner, rlcst_lca(tree, x.nodes[0], x.nodes[1])))
METHOD(lce, "pp", new_number(rlcst_lce(tree, x.n[0], x.n[1])))
METHOD(lf, "r", new_number(rlcst_lf(tree, x.n[0])))
METHOD(lf_inverse, "r", new_number(rlcst_lf_inverse(tree, x.n[0])))
METHOD(bwt, "r", new_letter(rlcst_bwt(tree, x.n[0])))
METHOD(rmq, "re", new_number(rlcst_rmq(tree, x.n[0], x.n[1])))
METHOD(rmq_nth, "ren", new_number(rlcst_rmq_nth(tree, x.n[0], x.n[1], x.n[2])))
METHOD(psv, "r", new_number(rlcst_psv(tree, x.n[0])))
METHOD(nsv, "r", new_number(rlcst_nsv(tree, x.n[0])))
METHOD(psv_below, "rn", new_number(rlcst_psv_below(tree, x.n[0], x.n[1])))
METHOD(nsv_below, "rn", new_number(rlcst_nsv_below(tree, x.n[0], x.n[1])))
METHOD(rows_of, "v", Py_BuildValue("KK", x.nodes[0].lo, x.nodes[0].hi))
METHOD(start_walk, "vn", new_walk(self->owner, x.nodes[0], (rlcst_order)x.n[1]))

#define CALL(name, function, arguments, text)                                                                \
    { name, AS_METHOD(function), METH_FASTCALL, name "($self, " arguments ", /)\n--\n\n" text }

static PyMethodDef methods[] = {
    {"locus", AS_METHOD(locus), METH_O,
     "locus($self, pattern, /)\n--\n\nThe highest node whose label starts with the pattern, or None."},
    CALL("node", node_of_rows, "lo, hi",
         "The node whose leaves are those rows. ValueError if there is none."),
    CALL("leaf", leaf, "row", "The leaf of a row."),
    CALL("lca", lca, "node, other", "The lowest common ancestor."),
    CALL("lce", lce, "position, other", "How many letters the suffixes at two text positions share."),
    CALL("lf", lf, "row", "The row of the suffix that starts one position earlier."),
    CALL("lf_inverse", lf_inverse, "row", "The row of the suffix that starts one position later."),
    CALL("bwt", bwt, "row", "The letter before the row's suffix; the empty string for a terminator."),
    CALL("rmq", rmq, "lo, hi", "The first row of [lo, hi) where LCP is least, or None if it is empty."),
    CALL("rmq_nth", rmq_nth, "lo, hi, nth", "The row of that minimum of LCP, counted from 0, or None."),
    CALL("psv", psv, "row", "The nearest earlier row with a smaller LCP, or None."),
    CALL("nsv", nsv, "row", "The nearest later row with a smaller LCP, or None."),
    CALL("psv_below", psv_below, "row, threshold",
         "The nearest earlier row with a lower LCP than that, or None."),
    CALL("nsv_below", nsv_below, "row, threshold",
         "The nearest later row with a lower LCP than that, or None."),
    CALL("_rows_of", rows_of, "node", ""),
    CALL("_walk", start_walk, "node, order", ""),
    {0}};

static PyGetSetDef properties[] = {{"root", (getter)get_root, NULL, "The root.", NULL}, {0}};

static PyType_Slot slots[] = {{Py_tp_new, tree_new},
                              {Py_tp_dealloc, tree_dealloc},
                              {Py_tp_methods, methods},
                              {Py_tp_getset, properties},
                              {0}};

PyType_Spec tree_spec = {"rlcst._binding.Tree", sizeof(tree_object), 0, BASE_TYPE, slots};
