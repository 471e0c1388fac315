// What is a function in Python.h takes an argument that has the commas of a template's.
#include <Python.h>

#ifndef Py_INCREF
#  define INCREF_IS_A_FUNCTION
#endif
#ifndef Py_REFCNT
#  define REFCNT_IS_A_FUNCTION
#endif
#if !defined(Py_SET_SIZE) && PY_VERSION_HEX >= 0x03090000
#  define SET_SIZE_IS_A_FUNCTION
#endif
#ifndef Py_XDECREF
#  define OTHERS_ARE_FUNCTIONS
#endif

#include "slotshim.h"

template <typename A, typename B> struct Of {
    static PyObject *object();
    static PyVarObject *sized();
    static PyTypeObject *cls();
    static SlotShim_Key *key();
};

struct Handle {
    explicit operator PyObject *();
};

bool
use(Handle handle)
{
#if defined(Py_LIMITED_API) && Py_LIMITED_API < 0x030D0000
    // slotshim's own form also takes whatever a cast converts.
    Py_SET_REFCNT(handle, 1);
#endif
    (void)handle;
    bool found = SlotShim_FindData(Of<int, int>::object(), Of<int, int>::key());
#ifdef INCREF_IS_A_FUNCTION
    Py_INCREF(Of<int, int>::object());
#endif
#ifdef REFCNT_IS_A_FUNCTION
    found = found && Py_REFCNT(Of<int, int>::object());
#endif
#ifdef SET_SIZE_IS_A_FUNCTION
    Py_SET_SIZE(Of<int, int>::sized(), sizeof(Of<int, int>));
    found = found && Py_IS_TYPE(Of<int, int>::object(), Of<int, int>::cls());
#endif
#ifdef OTHERS_ARE_FUNCTIONS
    Py_XINCREF(Of<int, int>::object());
    Py_XDECREF(Of<int, int>::object());
    Py_SET_REFCNT(Of<int, int>::object(), sizeof(Of<int, int>));
    found = found && PyType_Check(Of<int, int>::object());
    found = found && PyObject_TypeCheck(Of<int, int>::object(), Of<int, int>::cls());
#endif
    return found;
}
