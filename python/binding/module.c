/* The extension module rlcst._binding. */
#include "node.h"
#include "types.h"
#include "walk.h"

#include <htslib/hts_log.h>

/* `kept` may be NULL. */
static bool add_type(PyObject *module, PyType_Spec *spec, PyTypeObject **kept) {
    PyObject *type = PyType_FromSpec(spec);
    bool added = type && PyModule_AddType(module, (PyTypeObject *)type) == 0;
    if (kept)
        *kept = (PyTypeObject *)type;
    else
        Py_XDECREF(type);
    return added;
}

static PyMethodDef functions[] = {{"batch", run_batch, METH_VARARGS, NULL}, {0}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "rlcst._binding", .m_size = -1,
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__binding(void) {
    hts_set_log_level(HTS_LOG_OFF); /* A bad file raises, and htslib would also print a line about it. */
    PyObject *module = PyModule_Create(&definition);
    if (module && !(add_type(module, &handle_spec, &handle_type) &&
                    add_type(module, &node_spec, &node_type) && add_type(module, &walk_spec, &walk_type) &&
                    add_type(module, &tree_spec, NULL) && add_type(module, &array_spec, NULL) &&
                    add_type(module, &fingerprints_spec, NULL) && add_type(module, &call_spec, NULL) &&
                    PyModule_AddStringConstant(module, "version", rlcst_version()) == 0))
        Py_CLEAR(module);
    return module;
}
