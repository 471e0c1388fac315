/* Built twice, as the module TWIN with DATA_SIZE bytes for each instance. Each build has its own
 * copy of the library, and can ask about the other's tokens. */
#include "slotshim.h"

static char class_token, module_token;

static PyObject *
extend(PyObject *module, PyObject *base)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, Py_STRINGIFY(TWIN) ".Class"),
        PySlot_DATA(Py_tp_base, base),
        PySlot_SIZE(Py_tp_extra_basicsize, DATA_SIZE),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_DATA(Py_tp_module, module),
        PySlot_STATIC_DATA(Py_tp_token, &class_token),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

static PyObject *
tokens(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    return Py_BuildValue("NN", PyLong_FromVoidPtr(&class_token), PyLong_FromVoidPtr(&module_token));
}

/* Returns the base with one token, that base's module, and the module with the other token. */
static PyObject *
find(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyTypeObject *cls, *base;
    PyObject *of_class, *of_module;
    if (!PyArg_ParseTuple(args, "O!(OO)", &PyType_Type, &cls, &of_class, &of_module)) {
        return NULL;
    }
    int found = PyType_GetBaseByToken(cls, PyLong_AsVoidPtr(of_class), &base);
    if (found <= 0) {
        return found < 0 ? NULL : Py_BuildValue("");
    }
    PyObject *owner = PyType_GetModule(base);
    PyObject *by_token = owner ? PyType_GetModuleByToken(cls, PyLong_AsVoidPtr(of_module)) : NULL;
    return Py_BuildValue("NON", base, owner, by_token);
}

/* Returns the offset and the size of a class's data in an object. */
static PyObject *
locate(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *obj;
    PyTypeObject *cls;
    if (!PyArg_ParseTuple(args, "OO!", &obj, &PyType_Type, &cls)) {
        return NULL;
    }
    Py_ssize_t offset = (char *)PyObject_GetTypeData(obj, cls) - (char *)obj;
    return Py_BuildValue("nn", offset, PyType_GetTypeDataSize(cls));
}

/* Returns a module's token and the size of its state. */
static PyObject *
examine(PyObject *Py_UNUSED(module), PyObject *other)
{
    void *token;
    Py_ssize_t size;
    if (PyModule_GetToken(other, &token) < 0 || PyModule_GetStateSize(other, &size) < 0) {
        return NULL;
    }
    return Py_BuildValue("Nn", PyLong_FromVoidPtr(token), size);
}

static PyMethodDef twin_methods[] = {
    {"extend", extend, METH_O, NULL},
    {"tokens", tokens, METH_NOARGS, NULL},
    {"find", find, METH_VARARGS, NULL},
    {"locate", locate, METH_VARARGS, NULL},
    {"examine", examine, METH_O, NULL},
    {0},
};

static int
twin_exec(PyObject *module)
{
    if (PyModule_AddIntMacro(module, DATA_SIZE) < 0) {
        return -1;
    }
    return PyModule_AddIntConstant(module, "ALIGN", SLOTSHIM_ALIGN);
}

PyABIInfo_VAR(abi_info);

static PySlot twin_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_STATIC_DATA(Py_mod_token, &module_token),
    PySlot_STATIC_DATA(Py_mod_methods, twin_methods),
    PySlot_SIZE(Py_mod_state_size, DATA_SIZE),
    PySlot_FUNC(Py_mod_exec, twin_exec),
    PySlot_END,
};

/* The extra step expands TWIN before it is pasted. */
#define EXPORT(name) EXPORT_(name)
#define EXPORT_(name)                                                \
    PyMODEXPORT_FUNC PyModExport_##name(void) { return twin_slots; } \
    SlotShim_MODULE_INIT(name)

EXPORT(TWIN)
