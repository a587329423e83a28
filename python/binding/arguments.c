#include "arguments.h"

#include "channel.h"

struct copy {
    copy *next;
    void *memory;
};

void free_copies(copy *copies) {
    for (copy *next; copies; copies = next) {
        next = copies->next;
        free(copies->memory);
        free(copies);
    }
}

/* Takes the memory over. Raises if that is NULL, or cannot be kept. */
static void *keep(copy **copies, void *memory) {
    copy *made = memory ? malloc(sizeof *made) : NULL;
    if (!made) {
        free(memory);
        return PyErr_NoMemory();
    }
    *made = (copy){*copies, memory};
    *copies = made;
    return memory;
}

/* Names and paths come as bytes, which Python has encoded. */
static bool read_string(PyObject *value, const char **string, copy **copies) {
    char *own;
    return PyBytes_AsStringAndSize(value, &own, NULL) == 0 && (*string = keep(copies, strdup(own)));
}

static bool read_strings(PyObject *value, rlcst_strings *strings, copy **copies) {
    PyObject *all = PySequence_Tuple(value);
    if (!all)
        return false;
    size_t count = (size_t)PyTuple_Size(all);
    const char **items = keep(copies, calloc(count + 1, sizeof *items));
    bool ok = items;
    for (size_t i = 0; ok && i < count; i++) {
        PyObject *item = PyTuple_GetItem(all, (Py_ssize_t)i);
        ok = item == Py_None || read_string(item, &items[i], copies);
    }
    Py_DECREF(all);
    *strings = (rlcst_strings){items, count};
    return ok;
}

static bool read_numbers(PyObject *value, numbers *read, copy **copies) {
    Py_buffer buffer;
    if (PyObject_GetBuffer(value, &buffer, PyBUF_SIMPLE) < 0)
        return false;
    size_t size = (size_t)buffer.len;
    void *items = keep(copies, malloc(size + 1));
    if (items && size)
        memcpy(items, buffer.buf, size);
    PyBuffer_Release(&buffer);
    *read = (numbers){items, size / sizeof(uint64_t)};
    return items;
}

/* The letters are laid end to end, and get their addresses once they have stopped moving. */
static bool read_patterns(PyObject *list, patterns *read, copy **copies) {
    Py_ssize_t count = PyList_Size(list);
    rlcst_pattern *items = count < 0 ? NULL : keep(copies, calloc((size_t)count + 1, sizeof *items));
    bytes letters = {0};
    bool ok = items;
    for (Py_ssize_t i = 0; ok && i < count; i++) {
        PyObject *item = Py_XNewRef(PyList_GetItem(list, i));
        PyObject *owner = item ? read_letters(item, &items[i]) : NULL;
        ok = owner && (bytes_append(&letters, items[i].letters, items[i].length) || PyErr_NoMemory());
        Py_XDECREF(owner);
        Py_XDECREF(item);
    }
    if (!ok) {
        free(letters.start);
        return false;
    }
    const char *next = keep(copies, letters.start ? letters.start : malloc(1));
    for (Py_ssize_t i = 0; next && i < count; next += items[i++].length)
        items[i].letters = next;
    *read = (patterns){items, (size_t)count};
    return next;
}

static bool read_field(PyObject *value, const field *wanted, void *member, copy **copies) {
    uint64_t number;
    switch (wanted->type) {
    case FIELD_U64:
        return read_number(value, wanted->name, member);
    case FIELD_UNSIGNED:
        read_below(value, (uint64_t)UINT_MAX + 1, PyExc_ValueError, wanted->name, &number);
        *(unsigned *)member = (unsigned)number;
        break;
    case FIELD_BOOL:
        *(bool *)member = PyObject_IsTrue(value);
        break;
    case FIELD_DOUBLE:
        *(double *)member = PyFloat_AsDouble(value);
        break;
    case FIELD_STRING:
        return read_string(value, member, copies);
    case FIELD_STRINGS:
        return read_strings(value, member, copies);
    case FIELD_NUMBERS:
        return read_numbers(value, member, copies);
    case FIELD_PATTERNS:
        return read_patterns(value, member, copies);
    }
    return !PyErr_Occurred();
}

bool fill_fields(PyObject *keywords, const field *fields, void *filled, copy **copies) {
    PyObject *name, *value;
    for (Py_ssize_t at = 0; keywords && PyDict_Next(keywords, &at, &name, &value);) {
        const char *text = PyUnicode_AsUTF8AndSize(name, NULL);
        if (!text)
            return false;
        const field *wanted = fields;
        while (wanted->name && strcmp(wanted->name, text) != 0)
            wanted++;
        if (!wanted->name) {
            PyErr_Format(PyExc_TypeError, "unexpected keyword argument %R", name);
            return false;
        }
        if (value != Py_None && !read_field(value, wanted, (char *)filled + wanted->offset, copies))
            return false;
    }
    return true;
}
