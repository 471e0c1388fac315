/* The fields of a class that PyType_GetSlot does not reach. No function here raises. */
#ifndef SLOTSHIM_FULL_CLASS_FIELDS_H
#define SLOTSHIM_FULL_CLASS_FIELDS_H

#include "../base.h"

#ifndef Py_LIMITED_API
#  define SLOTSHIM_CLASS_FIELD(own, ours, call) cls->own
#elif SLOTSHIM_ACTIVE
#  include "types.h"
#  define SLOTSHIM_CLASS_FIELD(own, ours, call) \
      (SLOTSHIM_HAS_FIELDS ? SLOTSHIM_FIELDS(class, cls)->ours : call)
#endif

#ifdef SLOTSHIM_CLASS_FIELD
SLOTSHIM_BEGIN_C

/* tp_name, which is valid until the class is renamed or freed. */
static inline const char *
SlotShim_TypeName(PyTypeObject *cls)
{
    return SLOTSHIM_CLASS_FIELD(tp_name, name, slotshim_type_name(cls));
}

static inline Py_ssize_t
SlotShim_TypeBasicSize(PyTypeObject *cls)
{
    return SLOTSHIM_CLASS_FIELD(tp_basicsize, basic_size, slotshim_type_size(cls, 0));
}

static inline Py_ssize_t
SlotShim_TypeItemSize(PyTypeObject *cls)
{
    return SLOTSHIM_CLASS_FIELD(tp_itemsize, item_size, slotshim_type_size(cls, 1));
}

/* This and the next two return a borrowed reference. */
static inline PyObject *
SlotShim_TypeMRO(PyTypeObject *cls)
{
    return SLOTSHIM_CLASS_FIELD(tp_mro, mro, slotshim_type_mro(cls));
}

/* From 3.12, a built-in class keeps its dict elsewhere. That is found too. */
static inline PyObject *
SlotShim_TypeDict(PyTypeObject *cls)
{
    PyObject *dict = SLOTSHIM_CLASS_FIELD(tp_dict, dict, SLOTSHIM_NULL);
#  if SLOTSHIM_ACTIVE
    if (!dict) {
        dict = PyType_GetDict(cls);
        Py_XDECREF(dict);
    }
#  endif
    return dict;
}

/* ht_name, or NULL for a static class. */
static inline PyObject *
SlotShim_TypeHeapName(PyTypeObject *cls)
{
#  ifdef Py_LIMITED_API
    return slotshim_type_heap_name(cls);
#  else
    return cls->tp_flags & Py_TPFLAGS_HEAPTYPE ? SLOTSHIM_FIELD(PyHeapTypeObject, cls, 0)->ht_name
                                               : SLOTSHIM_NULL;
#  endif
}

/* Whether the class has the struct that holds a slot: tp_as_number for Py_nb_add, and so on. */
static inline int
SlotShim_TypeHasTable(PyTypeObject *cls, int slot)
{
#  ifdef Py_LIMITED_API
    return slotshim_type_has_table(cls, slot);
#  else
#    ifdef Py_bf_getbuffer
    if (slot == Py_bf_getbuffer || slot == Py_bf_releasebuffer) {
        return !!cls->tp_as_buffer;
    }
#    endif
    if (slot == Py_mp_length || slot == Py_mp_subscript || slot == Py_mp_ass_subscript) {
        return !!cls->tp_as_mapping;
    }
    if (slot >= Py_sq_ass_item && slot <= Py_sq_repeat) {
        return !!cls->tp_as_sequence;
    }
    return slot >= Py_am_await ? !!cls->tp_as_async : !!cls->tp_as_number;
#  endif
}

/* Sets tp_vectorcall. After 3.15 it does nothing, so calls go through tp_new and tp_init. */
static inline void
SlotShim_TypeSetVectorcall(PyTypeObject *cls, vectorcallfunc function)
{
#  ifdef Py_LIMITED_API
    slotshim_type_set_vectorcall(cls, SLOTSHIM_CAST(slotshim_any_function, function));
#  else
    cls->tp_vectorcall = function;
#  endif
}

SLOTSHIM_END_C
#endif

#endif
