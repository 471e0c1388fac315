/* A list subclass with C state (PEP 697). It knows nothing of the layout of list. */
#include "slotshim_compat.h"

#include <stddef.h>

typedef struct {
    int state;
} SubList;

/* The class's token. It also remembers where an instance keeps the struct. */
static SlotShim_Key sublist_key;

static PyObject *
sublist_increment(PyObject *self, PyObject *Py_UNUSED(args))
{
    SubList *data = SlotShim_SelfData(self, &sublist_key);
    int state;
    Py_BEGIN_CRITICAL_SECTION(self);
    state = ++data->state;
    Py_END_CRITICAL_SECTION();
    return PyLong_FromLong(state);
}

static int
sublist_traverse(PyObject *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    return ((traverseproc)PyType_GetSlot(&PyList_Type, Py_tp_traverse))(self, visit, arg);
}

static int
sublist_clear(PyObject *self)
{
    return ((inquiry)PyType_GetSlot(&PyList_Type, Py_tp_clear))(self);
}

static PyMethodDef sublist_methods[] = {
    {"increment", sublist_increment, METH_NOARGS, "Add one to the state, and return it."},
    {0},
};

static PyMemberDef sublist_members[] = {
    {"state", Py_T_INT, offsetof(SubList, state), Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {0},
};

static PyType_Spec sublist_spec = {
    .name = "sublist.SubList",
    .basicsize = -(int)sizeof(SubList), /* negative: this much more than the base */
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
    .slots = (PyType_Slot[]){
        {Py_tp_token, &sublist_key},
        {Py_tp_methods, sublist_methods},
        {Py_tp_members, sublist_members},
        {Py_tp_traverse, sublist_traverse},
        {Py_tp_clear, sublist_clear},
        {0},
    },
};

static int
sublist_exec(PyObject *module)
{
    PyObject *cls = PyType_FromModuleAndSpec(module, &sublist_spec, (PyObject *)&PyList_Type);
    if (PyModule_Add(module, "SubList", cls) < 0) { /* the module keeps it alive from here */
        return -1;
    }
    return SlotShim_KeyBind(&sublist_key, cls);
}

PyABIInfo_VAR(abi_info);

static PySlot sublist_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_FUNC(Py_mod_exec, sublist_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_sublist(void)
{
    return sublist_slots;
}

SlotShim_MODULE_INIT(sublist)
