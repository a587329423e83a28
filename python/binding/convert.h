/* Between Python's values and the library's. A function that returns false or NULL has raised.
 *
 * Reading an argument may run Python code, which may close an index. So a method reads all its arguments
 * first, and only then asks for the index. */
#ifndef PYTHON_BINDING_CONVERT_H
#define PYTHON_BINDING_CONVERT_H

#include <Python.h>
#include <rlcst/rlcst.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A method of any calling convention, as a table of methods wants it. */
#define AS_METHOD(function) ((PyCFunction)(void (*)(void))(function))

#define FINAL_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION)
#define BASE_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_BASETYPE)

/* Py_RETURN_NONE takes no reference in the headers of Python 3.12, and a module built there must run on 3.11.
 */
static inline PyObject *none(void) {
    return Py_NewRef(Py_None);
}

/* The last step of every tp_dealloc. */
void free_object(PyObject *self);

/* Raises what rlcst._errors makes of the failure. */
PyObject *raise_error(const rlcst_error *error);

/* An integer from 0 up to but not including `limit`. Any other raises `exception`, which calls it `name`. */
bool read_below(PyObject *value, uint64_t limit, PyObject *exception, const char *name, uint64_t *number);

/* An integer that is not negative and fits NumPy's int64, or else ValueError. */
bool read_number(PyObject *value, const char *name, uint64_t *number);

bool expect_arguments(Py_ssize_t given, Py_ssize_t wanted);

/* The letters of a str or of anything like bytes. They last as long as the new reference that is returned. */
PyObject *read_letters(PyObject *value, rlcst_pattern *letters);

bool read_letter(PyObject *value, int *letter);

/* None for RLCST_NONE. */
PyObject *new_number(uint64_t number);

/* A str with one character for each byte: those beyond ASCII are escaped as surrogates. */
PyObject *new_letters(const char *letters, size_t length);

/* The empty string for a terminator. */
PyObject *new_letter(int letter);

/* A name or a message, which is UTF-8 as far as it can be. None for NULL. */
PyObject *new_name(const char *name);

/* Appends a new reference and gives it up. `item` may be the NULL of a failed call. */
bool append_new(PyObject *list, PyObject *item);

#endif
