/* PEP 697's formula as a shared library of its own: what a native call would cost before 3.12. */
#include <Python.h>
#include <stddef.h>

void *
formula_GetTypeData(PyObject *obj, PyTypeObject *cls)
{
    const size_t mask = _Alignof(max_align_t) - 1;
    return (char *)obj + (((size_t)cls->tp_base->tp_basicsize + mask) & ~mask);
}
