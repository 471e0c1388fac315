/* Calls through struct members that have the names of CPython's functions. */
#include "slotshim.h"

struct Table {
    int (*PyModule_Add)(PyObject *, const char *, PyObject *);
    PyObject *(*PyObject_CallNoArgs)(PyObject *);
};

const struct Table table = {PyModule_Add, PyObject_CallNoArgs};

int
add(const struct Table *functions, PyObject *module, PyObject *make)
{
    return functions->PyModule_Add(module, "made", functions->PyObject_CallNoArgs(make));
}
