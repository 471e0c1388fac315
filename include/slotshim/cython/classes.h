/* How Cython's output creates its classes. */
#ifndef SLOTSHIM_CYTHON_CLASSES_H
#define SLOTSHIM_CYTHON_CLASSES_H

#include "neighbours.h"

SLOTSHIM_BEGIN_C

/* More than Cython gives any class. */
#define SLOTSHIM_MOST_SLOTS 128

/* A spec's slots, after the two corrections below. */
typedef struct {
    PyType_Slot slots[SLOTSHIM_MOST_SLOTS];
    PyMemberDef members[3];
} slotshim_cython_slots;

static inline PyType_Slot *
slotshim_find_slot(PyType_Slot *slot, int id)
{
    while (slot->slot && slot->slot != id) {
        slot++;
    }
    return slot->slot ? slot : SLOTSHIM_NULL;
}

/* In a heap class, the docstring would replace a property named `__doc__`. Cython's ordinary
 * classes are static, and keep the property. */
static inline void
slotshim_keep_doc_property(slotshim_cython_slots *own)
{
    PyType_Slot *doc = slotshim_find_slot(own->slots, Py_tp_doc);
    PyType_Slot *table = slotshim_find_slot(own->slots, Py_tp_getset);
    PyGetSetDef *property = table ? SLOTSHIM_CAST(PyGetSetDef *, table->pfunc) : SLOTSHIM_NULL;
    for (; doc && property && property->name; property++) {
        if (strcmp(property->name, "__doc__") == 0) {
            doc->pfunc = SLOTSHIM_NULL;
        }
    }
}

static inline int
slotshim_has_only_member(PyType_Slot *table, const char *name)
{
    PyMemberDef *member = table ? SLOTSHIM_CAST(PyMemberDef *, table->pfunc) : SLOTSHIM_NULL;
    return member && member->name && strcmp(member->name, name) == 0 && !member[1].name;
}

/* For a class with `__dict__` and `__weakref__`, Cython ends the slots with a second table of
 * members, which CPython refuses. */
static inline void
slotshim_merge_members(slotshim_cython_slots *own)
{
    PyType_Slot *first = slotshim_find_slot(own->slots, Py_tp_members);
    PyType_Slot *last = first ? slotshim_find_slot(first + 1, Py_tp_members) : SLOTSHIM_NULL;
    if (slotshim_has_only_member(first, "__dictoffset__")
        && slotshim_has_only_member(last, "__weaklistoffset__") && !last[1].slot) {
        memcpy(own->members, first->pfunc, sizeof(PyMemberDef));
        memcpy(own->members + 1, last->pfunc, 2 * sizeof(PyMemberDef));
        first->pfunc = own->members;
        last[0] = last[1];
    }
}

static inline PyObject *
slotshim_cython_FromModuleAndSpec(PyObject *module, PyType_Spec *spec, PyObject *bases)
{
    slotshim_cython_slots own;
    PyType_Spec corrected;
    size_t count = 0;
    if (!spec || !spec->name || !spec->slots) {
        return PyType_FromModuleAndSpec(module, spec, bases);
    }
    if (slotshim_refuse_other_layouts(spec->name) < 0) {
        return SLOTSHIM_NULL;
    }
    while (spec->slots[count].slot) {
        count++;
    }
    /* A spec that is written by hand may use its own address as a token. */
    if (count < SLOTSHIM_MOST_SLOTS && !slotshim_find_slot(spec->slots, Py_tp_token)) {
        memcpy(own.slots, spec->slots, (count + 1) * sizeof own.slots[0]);
        slotshim_keep_doc_property(&own);
        slotshim_merge_members(&own);
        corrected = *spec;
        corrected.slots = own.slots;
        spec = &corrected;
    }
    return PyType_FromModuleAndSpec(module, spec, bases);
}

static inline PyObject *
slotshim_cython_FromSpecWithBases(PyType_Spec *spec, PyObject *bases)
{
    return slotshim_cython_FromModuleAndSpec(SLOTSHIM_NULL, spec, bases);
}

SLOTSHIM_END_C

#undef PyType_FromModuleAndSpec
#undef PyType_FromSpecWithBases
#define PyType_FromModuleAndSpec slotshim_cython_FromModuleAndSpec
#define PyType_FromSpecWithBases slotshim_cython_FromSpecWithBases

/* Below floor 3.12, Cython defines a stand-in for PyType_FromMetaclass that overwrites the new
 * class's ob_type. The first word of the arguments tells its definition, which is left unused,
 * from its call. Any other spelling does not compile. */
#if Py_LIMITED_API < 0x030C0000
#  define __Pyx_PyType_FromMetaclass(first, ...) SLOTSHIM_METACLASS_##first, __VA_ARGS__)
#  define SLOTSHIM_METACLASS_PyTypeObject                                              \
      slotshim_unused_stand_in(PyTypeObject *, PyObject *, PyType_Spec *, PyObject *); \
      static CYTHON_INLINE PyObject *slotshim_unused_stand_in(PyTypeObject
#  define SLOTSHIM_METACLASS_metaclass PyType_FromMetaclass(metaclass
#endif

#endif
