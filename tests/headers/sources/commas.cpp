// What is a function in Python.h takes an argument that has the commas of a template's.
#include <Python.h>

#if !defined(Py_INCREF) && !defined(Py_SET_SIZE)
#  define HAS_FUNCTIONS
#endif

#include "slotshim.h"

template <typename A, typename B> struct Of {
    static PyObject *object();
    static PyVarObject *sized();
    static PyTypeObject *cls();
    static SlotShim_Key *key();
};

bool
use()
{
#ifdef HAS_FUNCTIONS
    Py_INCREF(Of<int, int>::object());
    Py_XDECREF(Of<int, int>::object());
    Py_SET_SIZE(Of<int, int>::sized(), sizeof(Of<int, int>));
    Py_SET_REFCNT(Of<int, int>::object(), Py_REFCNT(Of<int, int>::object()));
    if (PyType_Check(Of<int, int>::object()) || Py_IS_TYPE(Of<int, int>::object(), NULL)) {
        return PyObject_TypeCheck(Of<int, int>::object(), Of<int, int>::cls());
    }
#endif
    return SlotShim_FindData(Of<int, int>::object(), Of<int, int>::key());
}
