#include "convert.h"

void free_object(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF((PyObject *)type);
}

PyObject *raise_error(const rlcst_error *error) {
    PyObject *errors = PyImport_ImportModule("rlcst._errors");
    if (errors)
        Py_XDECREF(PyObject_CallMethod(errors, "fail", "iN", (int)error->status, new_name(error->message)));
    Py_XDECREF(errors);
    return NULL;
}

bool read_below(PyObject *value, uint64_t limit, PyObject *exception, const char *name, uint64_t *number) {
    int overflow;
    long long read = PyLong_AsLongLongAndOverflow(value, &overflow);
    *number = (uint64_t)read;
    if (read >= 0 && *number < limit)
        return true;
    if (overflow)
        PyErr_Format(exception, "%s must be from 0 to %llu", name, (unsigned long long)limit - 1);
    else if (!PyErr_Occurred())
        PyErr_Format(exception, "%s must be from 0 to %llu, not %lld", name, (unsigned long long)limit - 1,
                     read);
    return false;
}

bool read_number(PyObject *value, const char *name, uint64_t *number) {
    return read_below(value, (uint64_t)INT64_MAX + 1, PyExc_ValueError, name, number);
}

bool expect_arguments(Py_ssize_t given, Py_ssize_t wanted) {
    if (given != wanted)
        PyErr_Format(PyExc_TypeError, "expected %zd arguments, got %zd", wanted, given);
    return given == wanted;
}

static PyObject *bytes_of_text(PyObject *text) {
    PyObject *bytes = PyUnicode_AsEncodedString(text, "ascii", "surrogateescape");
    if (!bytes && PyErr_ExceptionMatches(PyExc_UnicodeError))
        PyErr_SetString(PyExc_ValueError, "a str of letters must be ASCII: pass other text as bytes");
    return bytes;
}

PyObject *read_letters(PyObject *value, rlcst_pattern *letters) {
    Py_ssize_t length = 0;
    PyObject *bytes = NULL;
    if (PyUnicode_CheckExact(value) || PyUnicode_Check(value)) {
        /* ASCII is its own UTF-8, so it needs no copy. */
        const char *own = PyUnicode_AsUTF8AndSize(value, &length);
        if (own && length == PyUnicode_GetLength(value)) {
            *letters = (rlcst_pattern){own, (size_t)length};
            return Py_NewRef(value);
        }
        PyErr_Clear();
        bytes = bytes_of_text(value);
    } else if (PyObject_CheckBuffer(value)) {
        bytes = PyBytes_FromObject(value);
    } else {
        PyErr_Format(PyExc_TypeError, "letters must be str or bytes, not %R", (PyObject *)Py_TYPE(value));
    }
    if (bytes)
        *letters = (rlcst_pattern){PyBytes_AsString(bytes), (size_t)PyBytes_Size(bytes)};
    return bytes;
}

bool read_letter(PyObject *value, int *letter) {
    rlcst_pattern letters;
    PyObject *owner = read_letters(value, &letters);
    if (!owner)
        return false;
    if (letters.length == 1)
        *letter = (unsigned char)letters.letters[0];
    else
        PyErr_Format(PyExc_ValueError, "expected one letter, not %zu", letters.length);
    Py_DECREF(owner);
    return letters.length == 1;
}

PyObject *new_number(uint64_t number) {
    return number == RLCST_NONE ? none() : PyLong_FromUnsignedLongLong(number);
}

PyObject *new_letters(const char *letters, size_t length) {
    return PyUnicode_DecodeASCII(letters, (Py_ssize_t)length, "surrogateescape");
}

PyObject *new_letter(int letter) {
    char byte = (char)letter;
    return new_letters(&byte, letter >= 0);
}

PyObject *new_name(const char *name) {
    return name ? PyUnicode_DecodeUTF8(name, (Py_ssize_t)strlen(name), "surrogateescape") : none();
}

bool append_new(PyObject *list, PyObject *item) {
    bool appended = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return appended;
}
