/* A module in C and C++, with static classes, written for the full API. */
#ifndef GARDEN_H
#define GARDEN_H

#include <Python.h>
#include <stddef.h>
#include <structmember.h>

#ifdef __cplusplus
extern "C" {
#endif

#if PY_VERSION_HEX < 0x030A0000
static inline PyObject *
Py_NewRef(PyObject *obj)
{
    Py_INCREF(obj);
    return obj;
}
#endif

#ifndef PyObject_GetTypeData
/* Unlike CPython's, it does not align. */
#  define PyObject_GetTypeData(obj, cls) ((void *)((char *)(obj) + (cls)->tp_base->tp_basicsize))
#endif

#define NAME_OF(obj) ((obj)->ob_type->tp_name)

typedef struct {
    PyObject base;
    PyObject *label;
} Plant;

extern PyTypeObject Kind_Type, Plant_Type;

int add_tree(PyObject *module);

#ifdef __cplusplus
}
#endif

#endif
