/* Ways to get a C interface from an object. Each loop takes the object, and returns the address. */
#include "bench.h"
#include "extensibletype.h"

#define SLOT_COUNT 16
#define ID(position) PyCustomSlot_ID(PyCustomSlot_REGISTRAR_PRIVATE, (position) + 1, 0)
#define CAPSULE_NAME "custom_slots.interface"

static char interface;

static PyObject *
provider_method(PyObject *Py_UNUSED(self), PyObject *Py_UNUSED(ignored))
{
    Py_RETURN_NONE;
}

static PyMethodDef provider_methods[] = {{"method", provider_method, METH_NOARGS, NULL}, {0}};

/* make_class(extensible): the same class with custom slots or without. */
static PyObject *
make_class(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyCustomSlot table[SLOT_COUNT + 1] = {{0}};
    int extensible;
    if (!PyArg_ParseTuple(args, "p", &extensible)) {
        return NULL;
    }
    for (int position = 0; position < SLOT_COUNT; position++) {
        table[position] = (PyCustomSlot){ID(position), {&interface}};
    }
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "custom_slots.Provider"),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_STATIC_DATA(Py_tp_methods, provider_methods),
        SlotShim_SLOT(SlotShim_tp_custom_slots, SlotShim_SKIP_IF_NULL, extensible ? table : NULL),
        PySlot_END,
    };
    return SlotShim_TypeFromSlots(slots, -1);
}

static PyObject *
make_capsule(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    return PyCapsule_New(&interface, CAPSULE_NAME, NULL);
}

static inline void *
open_capsule(PyObject *capsule)
{
    void *pointer = capsule ? PyCapsule_GetPointer(capsule, CAPSULE_NAME) : NULL;
    Py_XDECREF(capsule);
    return pointer;
}

static inline void *
pointer_in(PyCustomSlot *slot)
{
    return slot ? slot->data.pointer : NULL;
}

LOOP(capsule, open_capsule(PyObject_GetAttr(first, second)))
LOOP(find_first, pointer_in(PyCustomSlots_Find(first, ID(0), 0)))
LOOP(find_last, pointer_in(PyCustomSlots_Find(first, ID(SLOT_COUNT - 1), 0)))
LOOP(find_absent, pointer_in(PyCustomSlots_Find(first, ID(SLOT_COUNT), 0)))
LOOP(get_attribute, discard(PyObject_GetAttr(first, second)))

static PyMethodDef functions[] = {
    FUNCTION(make_class), FUNCTION(make_capsule), FUNCTION(capsule),       FUNCTION(find_first),
    FUNCTION(find_last),  FUNCTION(find_absent),  FUNCTION(get_attribute),
    {0},
};

MODULE(custom_slots, functions)
