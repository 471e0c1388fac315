/* CPython 3.15's API: module state, a class with extra data, a token and a managed dict. */
#include "slotshim_compat.h"

typedef struct { long issued; } State;  /* of the module */
typedef struct { long number; } Ticket; /* of each instance */

static char ticket_token;

static int
ticket_init(PyObject *self, PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(kwargs))
{
    PyTypeObject *cls;
    if (PyType_GetBaseByToken(Py_TYPE(self), &ticket_token, &cls) < 0) {
        return -1;
    }
    State *state = PyType_GetModuleState(cls);
    Ticket *ticket = PyObject_GetTypeData(self, cls);
    Py_DECREF(cls); /* the instance keeps it alive */
    if (!state) {
        return -1;
    }
    Py_BEGIN_CRITICAL_SECTION(PyType_GetModule(cls));
    ticket->number = ++state->issued;
    Py_END_CRITICAL_SECTION();
    return 0;
}

static int
ticket_traverse(PyObject *self, visitproc visit, void *arg)
{
#ifdef SlotShim_VISIT_TYPE
    SlotShim_VISIT_TYPE(self); /* right on 3.8 too */
#else
    Py_VISIT(Py_TYPE(self));
#endif
    return PyObject_VisitManagedDict(self, visit, arg);
}

static int
ticket_clear(PyObject *self)
{
    PyObject_ClearManagedDict(self);
    return 0;
}

static PyMemberDef ticket_members[] = {
    {"number", Py_T_LONG, 0, Py_READONLY | Py_RELATIVE_OFFSET, NULL},
    {0},
};

static int
tickets_exec(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "tickets.Ticket"),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Ticket)),
        PySlot_UINT64(Py_tp_flags,
                      Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_MANAGED_DICT),
        PySlot_DATA(Py_tp_module, module),
        PySlot_STATIC_DATA(Py_tp_token, &ticket_token),
        PySlot_STATIC_DATA(Py_tp_members, ticket_members),
        PySlot_FUNC(Py_tp_init, ticket_init),
        PySlot_FUNC(Py_tp_traverse, ticket_traverse),
        PySlot_FUNC(Py_tp_clear, ticket_clear),
        PySlot_END,
    };
    return PyModule_Add(module, "Ticket", PyType_FromSlots(slots));
}

PyABIInfo_VAR(abi_info);

static PySlot tickets_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_STATIC_DATA(Py_mod_name, "tickets"),
    PySlot_SIZE(Py_mod_state_size, sizeof(State)),
    PySlot_FUNC(Py_mod_exec, tickets_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_tickets(void)
{
    return tickets_slots;
}

SlotShim_MODULE_INIT(tickets)
