/* A module that reads a character: with USES from the storage of its str, and else without. One of
 * SLOTS, SINGLE_PHASE and MULTI_PHASE says how it is initialised. */
#include "slotshim_full.h"

static PyObject *
first(PyObject *Py_UNUSED(module), PyObject *text)
{
#if USES
    return PyLong_FromLong(PyUnicode_READ(PyUnicode_KIND(text), PyUnicode_DATA(text), 0));
#else
    return PyLong_FromLong(PyUnicode_IS_ASCII(text) + PyUnicode_READ_CHAR(text, 0));
#endif
}

static PyMethodDef methods[] = {{"first", first, METH_O, NULL}, {0}};

#ifdef SLOTS
PyABIInfo_VAR(abi_info);
static PySlot slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_STATIC_DATA(Py_mod_methods, methods),
    PySlot_END,
};
PyMODEXPORT_FUNC PyModExport_storage(void) { return slots; }
SlotShim_MODULE_INIT(storage)
#else
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "storage", .m_methods = methods};

PyMODINIT_FUNC
PyInit_storage(void)
{
#  ifdef SINGLE_PHASE
    return PyModule_Create(&definition);
#  else
    return PyModuleDef_Init(&definition);
#  endif
}
#endif
