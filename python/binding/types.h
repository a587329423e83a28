/* The types and functions that only the module's table refers to. */
#ifndef PYTHON_BINDING_TYPES_H
#define PYTHON_BINDING_TYPES_H

#include "convert.h"

extern PyType_Spec tree_spec, array_spec, fingerprints_spec, call_spec;

/* batch(handle, name, first cell of a range, output, input, second input). Unused inputs are empty. */
PyObject *run_batch(PyObject *module, PyObject *arguments);

#endif
