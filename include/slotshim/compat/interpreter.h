/* The running interpreter: its version, state, frames, audit events and allocator. */
#ifndef SLOTSHIM_COMPAT_INTERPRETER_H
#define SLOTSHIM_COMPAT_INTERPRETER_H

#include "references.h"
#include "types.h"

#include <stdarg.h>

/* As in 3.15, these two work in #if and have no address. */
#ifndef Py_PACK_FULL_VERSION
#  define Py_PACK_FULL_VERSION(x, y, z, level, serial)                                \
      (((x) & 255) << 24 | ((y) & 255) << 16 | ((z) & 255) << 8 | ((level) & 15) << 4 \
       | ((serial) & 15))
#endif
#ifndef Py_PACK_VERSION
#  define Py_PACK_VERSION(x, y) Py_PACK_FULL_VERSION(x, y, 0, 0, 0)
#endif

SLOTSHIM_BEGIN_C

#if defined(Py_LIMITED_API) && PY_VERSION_HEX < 0x030A0000
/* It has been in the stable ABI since 3.7, but these headers leave it out. */
PyAPI_FUNC(void *) PyMem_Calloc(size_t nelem, size_t elsize);
#endif

#if SLOTSHIM_NEEDED(15, 15)
static inline PyInterpreterState *
slotshim_PyInterpreterState_Get(void)
{
    return slotshim_PyThreadState_GetInterpreter(PyThreadState_Get());
}

/* The running frame keeps its builtins and its globals alive, also without the GIL. */
static inline PyObject *
slotshim_PyEval_GetFrameBuiltins(void)
{
    PyObject *builtins = PyEval_GetBuiltins();
    Py_XINCREF(builtins);
    return builtins;
}

static inline PyObject *
slotshim_PyEval_GetFrameGlobals(void)
{
    PyObject *globals = PyEval_GetGlobals();
    Py_XINCREF(globals);
    return globals;
}
#endif

#if SLOTSHIM_NEEDED(8, 13)
/* An audit event's "#" formats take Py_ssize_t, whether or not PY_SSIZE_T_CLEAN is defined. */
#  if PY_VERSION_HEX < 0x030D0000 && !defined(Py_VaBuildValue)
PyAPI_FUNC(PyObject *) _Py_VaBuildValue_SizeT(const char *, va_list);
#  endif

static inline int
slotshim_PySys_Audit(const char *event, const char *format, ...)
{
    int status;
    va_list values;
    PyObject *built, *args;
    if (!format || !format[0]) {
        return slotshim_PySys_AuditTuple(event, SLOTSHIM_NULL);
    }
    va_start(values, format);
    built = _Py_VaBuildValue_SizeT(format, values);
    va_end(values);
    if (!built) {
        return -1;
    }
    args = PyTuple_Check(built) ? slotshim_Py_NewRef(built) : PyTuple_Pack(1, built);
    Py_DECREF(built);
    status = args ? slotshim_PySys_AuditTuple(event, args) : -1;
    Py_XDECREF(args);
    return status;
}
#endif

SLOTSHIM_END_C

#endif
