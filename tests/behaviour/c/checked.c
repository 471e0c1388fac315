/* Calls each accessor in a checked build. */
#define SLOTSHIM_CHECKED
#include "slotshim.h"

/* access(which, obj, cls) returns (line, result). None stands for NULL. */
static PyObject *
call_accessor(PyObject *Py_UNUSED(module), PyObject *args)
{
    void *(*through_pointer)(PyObject *, PyTypeObject *) = PyObject_GetTypeData;
    PyObject *obj, *given;
    void *result;
    int which, line;
    if (!PyArg_ParseTuple(args, "iOO", &which, &obj, &given)) {
        return NULL;
    }
    PyTypeObject *cls = given == Py_None ? NULL : (PyTypeObject *)given;
    obj = obj == Py_None ? NULL : obj;
    switch (which) {
    case 0: line = __LINE__, result = PyObject_GetTypeData(obj, cls); break;
    case 1: line = __LINE__, result = PyObject_GetTypeData_DuringGC(obj, cls); break;
    case 2: line = __LINE__, result = (void *)PyType_GetTypeDataSize(cls); break;
    case 3: line = __LINE__, result = PyObject_GetItemData(obj); break;
    case 4: line = __LINE__, result = PyObject_GetItemData_DuringGC(obj); break;
    default: line = 0, result = through_pointer(obj, cls);
    }
    return PyErr_Occurred() ? NULL : Py_BuildValue("iN", line, PyLong_FromVoidPtr(result));
}

/* by_key(is_self, obj, key) returns (None, result). The key is an address. */
static PyObject *
call_with_key(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *obj;
    unsigned long long address;
    int is_self;
    if (!PyArg_ParseTuple(args, "pOK", &is_self, &obj, &address)) {
        return NULL;
    }
    const SlotShim_Key *key = (const SlotShim_Key *)(uintptr_t)address;
    void *result = is_self ? SlotShim_SelfData(obj, key) : SlotShim_FindData(obj, key);
    return Py_BuildValue("ON", Py_None, PyLong_FromVoidPtr(result));
}

static PyMethodDef methods[] = {
    {"access", call_accessor, METH_VARARGS, NULL},
    {"by_key", call_with_key, METH_VARARGS, NULL},
    {0},
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "checked", .m_methods = methods};

PyMODINIT_FUNC
PyInit_checked(void)
{
    return PyModuleDef_Init(&definition);
}
