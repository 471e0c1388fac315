/* A function that is inline but not static, in C99 or C++03. It calls no static one of Python.h. */
#include "slotshim_compat.h"

inline PyObject *
refuse(PyObject *obj)
{
    return PyErr_Format(PyExc_TypeError, "a %d-ary %R", PyIndex_Check(obj), obj);
}

inline void *
find(PyObject *obj, const SlotShim_Key *key)
{
    return SlotShim_FindData(obj, key);
}
