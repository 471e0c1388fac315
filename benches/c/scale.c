/* Creating very large classes. Each loop takes the number of members or slots. */
#include "bench.h"

#include <stdio.h>

#define MOST 10000

/* A class of n entries uses the last n of an array, so that all share one terminator. */
static char names[MOST][8];
static PyMemberDef members[MOST + 1];
static PySlot many_slots[MOST + 1];
static PySlot nested[] = {SlotShim_SLOT(Py_slot_invalid, PySlot_OPTIONAL, NULL), PySlot_END};

static PyObject *
fill_arrays(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    for (int index = 0; index < MOST; index++) {
        Py_ssize_t offset = (MOST - 1 - index) * sizeof(int);
        snprintf(names[index], sizeof names[index], "m%04d", index);
        members[index] = (PyMemberDef){names[index], Py_T_INT, offset, Py_RELATIVE_OFFSET, NULL};
        /* A class's own slots may not repeat; nested tables and unknown optional slots may. */
        many_slots[index] = index % 2 ? nested[0]
                                      : (PySlot)PySlot_STATIC_DATA(Py_slot_subslots, nested);
    }
    Py_RETURN_NONE;
}

static PyObject *
make_class(size_t member_count, size_t slot_count)
{
    if (member_count > MOST || slot_count > MOST) {
        return PyErr_Format(PyExc_ValueError, "at most %d entries", MOST);
    }
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "scale.Large"),
        PySlot_SIZE(Py_tp_extra_basicsize, member_count * sizeof(int)),
        PySlot_STATIC_DATA(Py_tp_members, members + MOST - member_count),
        PySlot_STATIC_DATA(Py_slot_subslots, many_slots + MOST - slot_count),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

LOOP(with_members, discard(make_class(PyLong_AsSize_t(first), 0)))
LOOP(with_slots, discard(make_class(1, PyLong_AsSize_t(first))))

static PyMethodDef functions[] = {
    FUNCTION(fill_arrays), FUNCTION(with_members), FUNCTION(with_slots), {0},
};

MODULE(scale, functions)
