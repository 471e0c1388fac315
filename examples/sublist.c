/* A list subclass with C state (PEP 697). It knows nothing of the layout of list. */
#include "slotshim.h"

#include <stddef.h>

typedef struct {
    int state;
} SubList;

/* The token by which a method finds the class that defines it, also for a Python subclass. */
static PyType_Spec sublist_spec;

static PyObject *
sublist_increment(PyObject *self, PyObject *Py_UNUSED(args))
{
    PyTypeObject *cls;
    if (PyType_GetBaseByToken(Py_TYPE(self), &sublist_spec, &cls) < 0) {
        return NULL;
    }
    SubList *data = PyObject_GetTypeData(self, cls);
    Py_DECREF(cls);
    return PyLong_FromLong(++data->state);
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
        {Py_tp_token, Py_TP_USE_SPEC},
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
    return PyModule_Add(module, "SubList", cls);
}

static PyModuleDef sublist_module = {
    PyModuleDef_HEAD_INIT,
    .m_name = "sublist",
    .m_slots = (PyModuleDef_Slot[]){{Py_mod_exec, sublist_exec}, {0}},
};

PyMODINIT_FUNC
PyInit_sublist(void)
{
    return PyModuleDef_Init(&sublist_module);
}
