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

/* The bytes that an instance has for its value. Alignment can make them more than c_size. */
static PyObject *
meta_room(PyObject *cls, void *Py_UNUSED(closure))
{
    return PyLong_FromSsize_t(PyType_GetTypeDataSize((PyTypeObject *)cls));
}

/* The items of a class are its members. They follow whatever data its metaclass adds. */
static PyObject *
meta_first_member(PyObject *cls, void *Py_UNUSED(closure))
{
    if (Py_SIZE(cls) == 0) {
        Py_RETURN_NONE;
    }
    PyMemberDef *members = PyObject_GetItemData(cls);
    return members ? PyUnicode_FromString(members[0].name) : NULL;
}

static PyGetSetDef meta_getters[] = {
    {"room", meta_room, NULL, NULL, NULL},
    {"first_member", meta_first_member, NULL, NULL, NULL},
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
        {Py_tp_getset, meta_getters},
        {Py_tp_traverse, meta_traverse},
        {Py_tp_clear, meta_clear},
        {0},
    },
};

/* Adds a class whose instances have one C value, of that member type. */
static int
wrap(PyObject *module, PyTypeObject *meta, const char *name, int type, Wrapped wrapped)
{
    PyMemberDef members[] = {{"value", type, 0, Py_RELATIVE_OFFSET, NULL}, {0}};
    PyType_Slot slots[] = {{Py_tp_members, members}, {0}};
    PyType_Spec spec = {name, -(int)wrapped.c_size, 0, Py_TPFLAGS_DEFAULT, slots};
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
    PyTypeObject *as_class = (PyTypeObject *)meta;
    if (PyModule_Add(module, "Meta", meta) < 0 /* the module keeps it alive from here */
        || wrap(module, as_class, "wrapper.Byte", Py_T_BYTE, (Wrapped){"int8_t", 1}) < 0
        || wrap(module, as_class, "wrapper.Long", Py_T_LONGLONG, (Wrapped){"int64_t", 8}) < 0) {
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
