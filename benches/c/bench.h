/* The one loop that every baseline and subject runs in, and the module around such loops. */
#ifndef BENCH_H
#define BENCH_H

#include "slotshim.h"

/* Defines name(count, first, second), which evaluates `work` count times and returns its last
 * value as an int. Before each evaluation the compiler must forget all memory and both arguments,
 * and after it the value must be in a register, so nothing is hoisted, merged or dropped. */
#define LOOP(name, work)                                                       \
    static PyObject *name(PyObject *Py_UNUSED(module), PyObject *args)         \
    {                                                                          \
        Py_ssize_t given_count;                                                \
        PyObject *given[2] = {Py_None, Py_None};                               \
        if (!PyArg_ParseTuple(args, "n|OO", &given_count, given, given + 1)) { \
            return NULL;                                                       \
        }                                                                      \
        PyObject *first = given[0], *second = given[1];                        \
        intptr_t value = 0;                                                    \
        for (Py_ssize_t count = given_count; count > 0; count--) {             \
            __asm__ volatile("" : "+r"(first), "+r"(second) : : "memory");     \
            value = (intptr_t)(work);                                          \
            __asm__ volatile("" : : "r"(value));                               \
        }                                                                      \
        return PyErr_Occurred() ? NULL : PyLong_FromSsize_t(value);            \
    }

#define TYPE(object) ((PyTypeObject *)(object))
#define FUNCTION(name) {#name, name, METH_VARARGS, NULL}

#define MODULE(name, functions)                                        \
    PyABIInfo_VAR(abi_info);                                           \
    static PySlot module_slots[] = {                                   \
        PySlot_STATIC_DATA(Py_mod_abi, &abi_info),                     \
        PySlot_STATIC_DATA(Py_mod_methods, functions),                 \
        PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),                  \
        PySlot_END,                                                    \
    };                                                                 \
    PyMODEXPORT_FUNC PyModExport_##name(void) { return module_slots; } \
    SlotShim_MODULE_INIT(name)

/* Releases a new reference, and returns whether there was one. */
static inline int
discard(PyObject *object)
{
    Py_XDECREF(object);
    return object != NULL;
}

#endif
