/* A metaclass that attaches a C struct to each wrapped class, as a binding generator would. */
#include "slotshim.h"

#include <stddef.h>

typedef struct {
    const char *c_name;
    Py_ssize_t c_size;
} Wrapped;

static PyMemberDef meta_members[] = {
    {"c_name", Py_T_STRING, offsetof(Wrapped, c_name), Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {"c_size", Py_T_PYSSIZET, offsetof(Wrapped, c_size), Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {0},
};

static int
meta_traverse(PyObject *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    return ((traverseproc)PyType_GetSlot(&PyType_Type, Py_tp_traverse))(self, visit, arg);
}

static int
meta_clear(PyObject *self)
{
    return ((inquiry)PyType_GetSlot(&PyType_Type, Py_tp_clear))(self);
}

static PyType_Spec meta_spec = {
    .name = "wrapper.Meta",
    .basicsize = -(int)sizeof(Wrapped),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .slots = (PyType_Slot[]){
        {Py_tp_members, meta_members},
        {Py_tp_traverse, meta_traverse},
        {Py_tp_clear, meta_clear},
        {0},
    },
};

/* Adds a class whose instances have room for one C value. */
static int
wrap(PyObject *module, PyTypeObject *meta, const char *name, Wrapped wrapped)
{
    PyType_Slot no_slots[] = {{0}};
    PyType_Spec spec = {name, -(int)wrapped.c_size, 0, Py_TPFLAGS_DEFAULT, no_slots};
    PyObject *cls = PyType_FromMetaclass(meta, module, &spec, NULL);
    if (!cls) {
        return -1;
    }
    *(Wrapped *)PyObject_GetTypeData(cls, meta) = wrapped;
    int status = PyModule_AddType(module, (PyTypeObject *)cls);
    Py_DECREF(cls);
    return status;
}

static int
wrapper_exec(PyObject *module)
{
    PyObject *meta = PyType_FromModuleAndSpec(module, &meta_spec, (PyObject *)&PyType_Type);
    if (PyModule_Add(module, "Meta", meta) < 0 /* the module keeps it alive from here */
        || wrap(module, (PyTypeObject *)meta, "wrapper.Byte", (Wrapped){"int8_t", 1}) < 0
        || wrap(module, (PyTypeObject *)meta, "wrapper.Long", (Wrapped){"int64_t", 8}) < 0) {
        return -1;
    }
    return 0;
}

PyABIInfo_VAR(abi_info);

static PySlot wrapper_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, wrapper_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_wrapper(void)
{
    return wrapper_slots;
}

SlotShim_MODULE_INIT(wrapper)
