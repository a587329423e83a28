/* A node's operations take well under a microsecond, so they keep the GIL, which also keeps the index open.
 */
#include "node.h"

enum { CHILDREN_AT_ONCE = 16 };

PyTypeObject *node_type;

PyObject *new_node_at_depth(handle *owner, rlcst_node rows, uint64_t string_depth) {
    if (rlcst_is_no_node(rows))
        return none();
    node *made = PyObject_New(node, node_type);
    if (made) {
        made->owner = (handle *)Py_NewRef((PyObject *)owner);
        made->rows = rows;
        made->string_depth = string_depth;
    }
    return (PyObject *)made;
}

static void node_dealloc(node *self) {
    Py_DECREF((PyObject *)self->owner);
    PyObject_Free(self);
    Py_DECREF((PyObject *)node_type);
}

bool read_node(PyObject *value, const handle *owner, rlcst_node *rows) {
    if (Py_TYPE(value) != node_type) {
        PyErr_Format(PyExc_TypeError, "expected a node, not %R", (PyObject *)Py_TYPE(value));
        return false;
    }
    if (((node *)value)->owner != owner) {
        PyErr_SetString(PyExc_ValueError, "the node belongs to another tree");
        return false;
    }
    *rows = ((node *)value)->rows;
    return true;
}

static PyObject *node_compare(node *self, PyObject *other, int operation) {
    if (Py_TYPE(other) != node_type || (operation != Py_EQ && operation != Py_NE))
        return Py_NewRef(Py_NotImplemented);
    bool equal = self->owner == ((node *)other)->owner && rlcst_same_node(self->rows, ((node *)other)->rows);
    return PyBool_FromLong(equal == (operation == Py_EQ));
}

/* Never negative, since -1 would mean a failure. */
static Py_hash_t node_hash(node *self) {
    uint64_t mixed =
        (self->rows.lo * UINT64_C(0x9e3779b97f4a7c15) + self->rows.hi) * UINT64_C(0xbf58476d1ce4e5b9);
    return (Py_hash_t)((mixed ^ mixed >> 32) >> 1);
}

static PyObject *node_repr(node *self) {
    return PyUnicode_FromFormat("Node(lo=%llu, hi=%llu)", self->rows.lo, self->rows.hi);
}

static PyObject *parent(node *self, const rlcst_tree *tree) {
    uint64_t depth;
    rlcst_node rows = rlcst_parent_with_depth(tree, self->rows, &depth);
    return new_node_at_depth(self->owner, rows, depth);
}

static uint64_t string_depth(node *self, const rlcst_tree *tree) {
    return self->string_depth != RLCST_NONE ? self->string_depth : rlcst_string_depth(tree, self->rows);
}

static PyObject *label(node *self, const rlcst_tree *tree) {
    uint64_t room = string_depth(self, tree);
    char *letters = room < SIZE_MAX ? malloc(room + 1) : NULL;
    if (!letters)
        return PyErr_NoMemory();
    uint64_t length = rlcst_label(tree, self->rows, letters, room);
    PyObject *text = new_letters(letters, length <= room ? length : 0);
    free(letters);
    return text;
}

static PyObject *get_children(node *self, void *Py_UNUSED(closure)) {
    PyObject *list = PyList_New(0);
    const rlcst_tree *tree = list ? tree_of(self->owner) : NULL;
    bool ok = tree;
    rlcst_node children[CHILDREN_AT_ONCE];
    size_t count;
    for (uint64_t from = self->rows.lo;
         ok && from < self->rows.hi &&
         (count = rlcst_children(tree, self->rows, from, children, CHILDREN_AT_ONCE, NULL));
         from = children[count - 1].hi)
        for (size_t i = 0; ok && i < count; i++)
            ok = append_new(list, new_node(self->owner, children[i]));
    if (!ok)
        Py_CLEAR(list);
    return list;
}

#define PROPERTY(name, value)                                                                                \
    static PyObject *get_##name(node *self, void *Py_UNUSED(closure)) {                                      \
        const rlcst_tree *tree = tree_of(self->owner);                                                       \
        return tree ? (value) : NULL;                                                                        \
    }

PROPERTY(lo, new_number(self->rows.lo))
PROPERTY(hi, new_number(self->rows.hi))
PROPERTY(parent, parent(self, tree))
PROPERTY(first_child, new_node(self->owner, rlcst_first_child(tree, self->rows)))
PROPERTY(next_sibling, new_node(self->owner, rlcst_next_sibling(tree, self->rows)))
PROPERTY(suffix_link, new_node(self->owner, rlcst_slink(tree, self->rows)))
PROPERTY(string_depth, new_number(string_depth(self, tree)))
PROPERTY(tree_depth, new_number(rlcst_tree_depth(tree, self->rows)))
PROPERTY(leaf_count, new_number(rlcst_leaf_count(tree, self->rows)))
PROPERTY(position, new_number(rlcst_position(tree, self->rows)))
PROPERTY(label, label(self, tree))
PROPERTY(is_leaf, PyBool_FromLong(rlcst_is_leaf(tree, self->rows)))
PROPERTY(is_root, PyBool_FromLong(rlcst_same_node(self->rows, rlcst_root(tree))))
PROPERTY(is_left_maximal, PyBool_FromLong(rlcst_is_left_maximal(tree, self->rows)))

#define GET(name, text)                                                                                      \
    { #name, (getter)get_##name, NULL, text, NULL }

static PyGetSetDef properties[] = {
    GET(lo, "The row of the first leaf below the node."),
    GET(hi, "The row after that of the last leaf."),
    GET(parent, "The parent, or None for the root."),
    GET(children, "A list of the children in the order of their letters, terminators first."),
    GET(first_child, "The first child, or None for a leaf."),
    GET(next_sibling, "The parent's next child, or None."),
    GET(suffix_link, "The node whose label lacks this one's first letter, or None for the root."),
    GET(string_depth, "The length of the label. A leaf's includes its terminator."),
    GET(tree_depth, "The number of edges from the root. This climbs the tree."),
    GET(leaf_count, "The number of leaves below the node, which is how often its label occurs."),
    GET(position, "A text position at which the label occurs."),
    GET(label, "The letters from the root to the node, without a terminator."),
    GET(is_leaf, "Whether the node is a leaf."),
    GET(is_root, "Whether the node is the root."),
    GET(is_left_maximal, "Whether the label's occurrences follow at least two different letters."),
    {0}};

static PyObject *letter_at(const rlcst_tree *tree, rlcst_node rows, uint64_t offset) {
    int letter = rlcst_letter(tree, rows, offset);
    if (letter == RLCST_NO_LETTER)
        return PyErr_Format(PyExc_IndexError, "the label has no letter %llu", offset);
    return new_letter(letter);
}

/* A method of one argument, which `read` stores in `given`. */
#define METHOD(name, type, read, value)                                                                      \
    static PyObject *name(node *self, PyObject *argument) {                                                  \
        type given;                                                                                          \
        const rlcst_tree *tree = (read) ? tree_of(self->owner) : NULL;                                       \
        return tree ? (value) : NULL;                                                                        \
    }
#define BY_LETTER(name, function)                                                                            \
    METHOD(name, int, read_letter(argument, &given), new_node(self->owner, function(tree, self->rows, given)))
#define BY_NUMBER(name, what, function)                                                                      \
    METHOD(name, uint64_t, read_number(argument, what, &given),                                              \
           new_node(self->owner, function(tree, self->rows, given)))

BY_LETTER(child, rlcst_child)
BY_LETTER(weiner_link, rlcst_wlink)
BY_NUMBER(suffix_link_times, "times", rlcst_slink_times)
BY_NUMBER(ancestor_at_string_depth, "the depth", rlcst_ancestor_at_string_depth)
BY_NUMBER(ancestor_at_tree_depth, "the depth", rlcst_ancestor_at_tree_depth)
METHOD(letter, uint64_t, read_below(argument, self->owner->length, PyExc_IndexError, "the offset", &given),
       letter_at(tree, self->rows, given))
METHOD(is_ancestor_of, rlcst_node, read_node(argument, self->owner, &given),
       PyBool_FromLong(rlcst_is_ancestor(tree, self->rows, given)))

/* A node never changes, so it is its own copy. */
static PyObject *itself(PyObject *self, PyObject *Py_UNUSED(memo)) {
    return Py_NewRef(self);
}

#define CALL(name, argument, text)                                                                           \
    { #name, AS_METHOD(name), METH_O, #name "($self, " argument ", /)\n--\n\n" text }

static PyMethodDef methods[] = {
    CALL(child, "letter", "The child whose edge starts with the letter, or None."),
    CALL(weiner_link, "letter", "The locus of the letter followed by the label, or None."),
    CALL(suffix_link_times, "times", "The node after that many suffix links, or None past the root."),
    CALL(ancestor_at_string_depth, "depth",
         "The highest ancestor, itself included, at least that deep, or None."),
    CALL(ancestor_at_tree_depth, "depth", "The ancestor, itself included, that many edges deep, or None."),
    CALL(letter, "offset", "One letter of the label; the empty string for a leaf's terminator."),
    CALL(is_ancestor_of, "other", "Whether this node is the other one or above it."),
    {"__copy__", itself, METH_NOARGS, NULL},
    {"__deepcopy__", itself, METH_O, NULL},
    {0}};

static PyType_Slot slots[] = {{Py_tp_doc, "A node of a suffix tree: an immutable, hashable value."},
                              {Py_tp_dealloc, node_dealloc},
                              {Py_tp_richcompare, node_compare},
                              {Py_tp_hash, node_hash},
                              {Py_tp_repr, node_repr},
                              {Py_tp_getset, properties},
                              {Py_tp_methods, methods},
                              {0}};

PyType_Spec node_spec = {"rlcst.Node", sizeof(node), 0, FINAL_TYPE, slots};
