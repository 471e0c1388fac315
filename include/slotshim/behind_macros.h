/* Python.h has these names both as a macro and as a function, and declares the function even at
 * floors that lack it. With gcc and clang, a call that bypasses the macro, as one after #undef
 * does, is expanded here and imports nothing new. base.h includes this for the limited API. */
#ifndef SLOTSHIM_BEHIND_MACROS_H
#define SLOTSHIM_BEHIND_MACROS_H

/* This file is made of compiler extensions, so the warnings about them say nothing. */
#pragma GCC system_header

SLOTSHIM_BEGIN_C

#if PY_VERSION_HEX >= 0x030A0000 && SLOTSHIM_FLOOR < 0x030A0000
SLOTSHIM_DEFAULT PyObject *(Py_NewRef)(PyObject *obj) { Py_IncRef(obj); return obj; }
SLOTSHIM_DEFAULT PyObject *(Py_XNewRef)(PyObject *obj) { Py_IncRef(obj); return obj; }
SLOTSHIM_DEFAULT int (Py_Is)(PyObject *x, PyObject *y) { return x == y; }
SLOTSHIM_DEFAULT int (Py_IsNone)(PyObject *x) { return x == Py_None; }
SLOTSHIM_DEFAULT int (Py_IsTrue)(PyObject *x) { return x == Py_True; }
SLOTSHIM_DEFAULT int (Py_IsFalse)(PyObject *x) { return x == Py_False; }

/* 3.9 alone does not export this. */
SLOTSHIM_DEFAULT PyObject *
(PyCFunction_New)(PyMethodDef *method, PyObject *self)
{
    return (PyCFunction_NewEx)(method, self, NULL);
}
#endif

#if PY_VERSION_HEX >= 0x030D0000 && SLOTSHIM_FLOOR < 0x030D0000
SLOTSHIM_DEFAULT int
(PyObject_DelAttr)(PyObject *obj, PyObject *name)
{
    return PyObject_SetAttr(obj, name, NULL);
}

SLOTSHIM_DEFAULT int
(PyObject_DelAttrString)(PyObject *obj, const char *name)
{
    return PyObject_SetAttrString(obj, name, NULL);
}
#endif

#if PY_VERSION_HEX >= 0x030E0000 && SLOTSHIM_FLOOR < 0x030E0000
#  if SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_DEFAULT Py_ssize_t (Py_REFCNT)(PyObject *obj) { return slotshim_count_references(obj); }
#  else
SLOTSHIM_DEFAULT Py_ssize_t (Py_REFCNT)(PyObject *obj) { return obj->ob_refcnt; }
#  endif

/* 3.15 declares this only where the floor has it. */
#  if PY_VERSION_HEX < 0x030F0000 && SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_DEFAULT PyTypeObject *(Py_TYPE)(PyObject *obj) { return slotshim_type_of(obj); }
#  elif PY_VERSION_HEX < 0x030F0000
SLOTSHIM_DEFAULT PyTypeObject *(Py_TYPE)(PyObject *obj) { return obj->ob_type; }
#  endif
#endif

SLOTSHIM_END_C

#endif
