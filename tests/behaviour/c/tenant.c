/* Uses each part of the library, and keeps nothing outside its module. It runs where ctypes
 * cannot: in interpreters with their own GIL, and in programs that embed Python. */
#include "extensibletype.h"

#define FORMULA PyCustomSlot_ID(PyCustomSlot_REGISTRAR_PRIVATE, 1, 0)

typedef struct { long made; } State;
typedef struct { long number; } Data;

static char module_token, class_token;

static int
thing_init(PyObject *self, PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(kwargs))
{
    PyTypeObject *cls;
    void *token;
    if (PyType_GetBaseByToken(Py_TYPE(self), &class_token, &cls) != 1) {
        PyErr_SetString(PyExc_AssertionError, "the class lost its token");
        return -1;
    }
    Py_DECREF(cls); /* self keeps it alive */
    /* In a build for 3.15, a built-in module's token is its definition. */
    if (PyModule_GetToken(PyType_GetModule(cls), &token) < 0) {
        return -1;
    }
    PyObject *module = PyType_GetModuleByToken(Py_TYPE(self), token);
    if (!module) {
        return -1;
    }
    State *state = PyModule_GetState(module);
    ((Data *)PyObject_GetTypeData(self, cls))->number = ++state->made;
    Py_DECREF(module);
    return 0;
}

static int
thing_traverse(PyObject *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    return PyObject_VisitManagedDict(self, visit, arg);
}

static int
thing_clear(PyObject *self)
{
    PyObject_ClearManagedDict(self);
    return 0;
}

static PyMemberDef thing_members[] = {
    {"number", Py_T_LONG, 0, Py_READONLY | Py_RELATIVE_OFFSET, NULL},
};
static PyMemberDef meta_members[] = {
    {"rank", Py_T_LONG, 0, Py_RELATIVE_OFFSET, NULL},
    {0},
};

/* Meta derives from SEP 200's metaclass. Its instance Thing numbers its own instances from 1. */
static int
add_classes(PyObject *module)
{
    PyObject *shared = (PyObject *)PyExtensibleType_Import();
    if (PyModule_Add(module, "extensibletype", shared) < 0) {
        return -1;
    }
    PySlot meta_slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "tenant.Meta"),
        PySlot_DATA(Py_tp_base, shared),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Data)),
        PySlot_STATIC_DATA(Py_tp_members, meta_members),
        PySlot_END,
    };
    PyObject *meta = PyType_FromSlots(meta_slots);
    if (PyModule_Add(module, "Meta", meta) < 0) {
        return -1;
    }
    PyCustomSlot table[] = {{FORMULA, {.objoffset = 42}}, {0}};
    PySlot thing_slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "tenant.Thing"),
        PySlot_DATA(Py_tp_metaclass, meta),
        PySlot_DATA(Py_tp_module, module),
        PySlot_STATIC_DATA(Py_tp_token, &class_token),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Data)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC
                                       | Py_TPFLAGS_MANAGED_DICT | Py_TPFLAGS_MANAGED_WEAKREF),
        SlotShim_ARRAY(Py_tp_members, PySlot_STATIC, thing_members, 1),
        PySlot_FUNC(Py_tp_init, thing_init),
        PySlot_FUNC(Py_tp_traverse, thing_traverse),
        PySlot_FUNC(Py_tp_clear, thing_clear),
        PySlot_DATA(SlotShim_tp_custom_slots, table),
        PySlot_END,
    };
    return PyModule_Add(module, "Thing", SlotShim_TypeFromSlots(thing_slots, -1));
}

/* formula(obj) returns the data of Thing's custom slot, or None. */
static PyObject *
formula(PyObject *Py_UNUSED(module), PyObject *obj)
{
    PyCustomSlot *slot = PyCustomSlots_Find(obj, FORMULA, 0);
    return slot ? PyLong_FromSsize_t(slot->data.objoffset) : Py_BuildValue("");
}

PyMODEXPORT_FUNC PyModExport_tenant(void);

/* another(spec) makes a module like this one, without the import system. */
static PyObject *
another(PyObject *Py_UNUSED(module), PyObject *spec)
{
    PyObject *made = PyModule_FromSlotsAndSpec(PyModExport_tenant(), spec);
    if (made && PyModule_Exec(made) < 0) {
        Py_CLEAR(made);
    }
    return made;
}

static PyMethodDef methods[] = {
    {"formula", formula, METH_O, NULL},
    {"another", another, METH_O, NULL},
    {0},
};

PyABIInfo_VAR(abi_info);

static PySlot slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_STATIC_DATA(Py_mod_token, &module_token),
    PySlot_SIZE(Py_mod_state_size, sizeof(State)),
    PySlot_STATIC_DATA(Py_mod_methods, methods),
    PySlot_FUNC(Py_mod_exec, add_classes),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_DATA(Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_tenant(void)
{
    return slots;
}
SlotShim_MODULE_INIT(tenant)
