/* Ways from an instance to its own field. Each loop takes the instance, and gives the field. */
#include "bench.h"

#define NUMBER 7

typedef struct { long number; } Ticket;

static SlotShim_Key key;

static inline long
by_token(PyObject *obj)
{
    PyTypeObject *cls;
    if (PyType_GetBaseByToken(Py_TYPE(obj), &key, &cls) <= 0) {
        return -1;
    }
    Ticket *ticket = PyObject_GetTypeData(obj, cls);
    Py_DECREF((PyObject *)cls);
    return ticket->number;
}

static inline long
by_self_data(PyObject *obj)
{
    return ((Ticket *)SlotShim_SelfData(obj, &key))->number;
}

static inline long
by_find_data(PyObject *obj)
{
    Ticket *ticket = SlotShim_FindData(obj, &key);
    return ticket ? ticket->number : -1;
}

/* What the limited API offers without PEP 697, for a class whose base is known. */
static inline long
by_attribute(PyObject *obj)
{
    const size_t mask = SLOTSHIM_ALIGN - 1;
    PyObject *size = PyObject_GetAttrString((PyObject *)&PyBaseObject_Type, "__basicsize__");
    if (!size) {
        return -1;
    }
    size_t base_size = PyLong_AsSize_t(size);
    Py_DECREF(size);
    return ((Ticket *)((char *)obj + ((base_size + mask) & ~mask)))->number;
}

/* It serves as a method without arguments, and as __getitem__. */
static PyObject *
ticket_number(PyObject *self, PyObject *Py_UNUSED(other))
{
    return PyLong_FromLong(by_self_data(self));
}

/* The same, in CPython's own API. */
static PyObject *
ticket_number_by_token(PyObject *self, PyObject *Py_UNUSED(other))
{
    return PyLong_FromLong(by_token(self));
}

static PyMethodDef ticket_methods[] = {
    {"number", ticket_number, METH_NOARGS, NULL},
    {"number_by_token", ticket_number_by_token, METH_NOARGS, NULL},
    {0},
};

static PyObject *
make_ticket(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "keys.Ticket"),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Ticket)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_IMMUTABLETYPE),
        PySlot_STATIC_DATA(Py_tp_token, &key),
        PySlot_STATIC_DATA(Py_tp_methods, ticket_methods),
        PySlot_FUNC(Py_mp_subscript, ticket_number),
        PySlot_END,
    };
    PyObject *cls = PyType_FromSlots(slots);
    PyObject *obj = cls && SlotShim_KeyBind(&key, cls) == 0 ? PyObject_CallNoArgs(cls) : NULL;
    if (obj) {
        ((Ticket *)SlotShim_SelfData(obj, &key))->number = NUMBER;
    }
    Py_XDECREF(cls);
    return obj;
}

LOOP(token_recipe, by_token(first))
LOOP(self_data, by_self_data(first))
LOOP(find_data, by_find_data(first))
LOOP(getattr_recipe, by_attribute(first))

#ifndef Py_LIMITED_API
/* The same class, written as a static type. */
typedef struct {
    PyObject_HEAD
    long number;
} StaticTicket;

static PyObject *
static_number(PyObject *self, PyObject *Py_UNUSED(other))
{
    return PyLong_FromLong(((StaticTicket *)self)->number);
}

static PyTypeObject static_class = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "keys.StaticTicket",
    .tp_basicsize = sizeof(StaticTicket),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_methods = (PyMethodDef[]){{"number", static_number, METH_NOARGS, NULL}, {0}},
    .tp_as_mapping = &(PyMappingMethods){.mp_subscript = static_number},
};

static PyObject *
make_static_ticket(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyObject *obj = PyType_Ready(&static_class) < 0 ? NULL : PyType_GenericAlloc(&static_class, 0);
    if (obj) {
        ((StaticTicket *)obj)->number = NUMBER;
    }
    return obj;
}

LOOP(cast, PyObject_TypeCheck(first, &static_class) ? ((StaticTicket *)first)->number : -1)
#endif

static PyMethodDef functions[] = {
    FUNCTION(make_ticket), FUNCTION(token_recipe),   FUNCTION(self_data),
    FUNCTION(find_data),   FUNCTION(getattr_recipe),
#ifndef Py_LIMITED_API
    FUNCTION(make_static_ticket), FUNCTION(cast),
#endif
    {0},
};

MODULE(keys, functions)
