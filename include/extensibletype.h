/* Custom slots (SEP 200), for providers: publish C-level interfaces in a class. Link libslotshim.
 *
 * For a heap class, pass a SlotShim_tp_custom_slots slot to SlotShim_TypeFromSlots. For a static
 * class, declare a PyHeapExtensibleTypeObject and call PyExtensibleType_Ready; that needs the full
 * API. On PyPy and GraalPy there are no providers. */
#ifndef SLOTSHIM_EXTENSIBLETYPE_H
#define SLOTSHIM_EXTENSIBLETYPE_H

#include "customslots.h"
#include "slotshim.h"

#if SLOTSHIM_ACTIVE
/* Returns a new reference to the metaclass. */
#  define PyExtensibleType_Import slotshim_PyExtensibleType_Import
#endif

#if SLOTSHIM_ACTIVE && !defined(Py_LIMITED_API)

typedef struct {
    PyHeapTypeObject etp_heaptype;
    Py_ssize_t etp_custom_slot_count;
    PyCustomSlot *etp_custom_slot_table;
} PyHeapExtensibleTypeObject;

/* The SEP has two names for each field. */
#  define etp_count etp_custom_slot_count
#  define etp_custom_slots etp_custom_slot_table

SLOTSHIM_BEGIN_C

/* Readies a static class. Its base must be ready. `slot_table_size` is the capacity of its table,
 * which must also hold the slots that it inherits. */
static inline int
PyExtensibleType_Ready(PyHeapExtensibleTypeObject *type, Py_ssize_t slot_table_size)
{
    PyTypeObject *cls = SLOTSHIM_CAST(PyTypeObject *, type);
    PyTypeObject *metaclass;
    if (!cls) {
        return slotshim_ready_extensible(cls, slot_table_size); /* raises */
    }
    if (!(cls->tp_flags & Py_TPFLAGS_READY)) {
        Py_SET_TYPE(cls, &PyType_Type);
    }
    else if (slotshim_is_extensibletype(Py_TYPE(cls))) {
        return 0;
    }
    metaclass = PyExtensibleType_Import();
    if (!metaclass || slotshim_ready_extensible(cls, slot_table_size) < 0) {
        Py_XDECREF(metaclass);
        return -1;
    }
    /* A static class is never freed, so this reference is never released. */
    Py_SET_TYPE(cls, metaclass);
    PyType_Modified(cls);
    return 0;
}

SLOTSHIM_END_C

#endif

#endif
