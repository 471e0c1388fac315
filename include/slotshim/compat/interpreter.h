/* The running interpreter: its version, state, modules, frames and collector. */
#ifndef SLOTSHIM_COMPAT_INTERPRETER_H
#define SLOTSHIM_COMPAT_INTERPRETER_H

#include "base.h"

SLOTSHIM_BEGIN_C

/* As in 3.15, these two work in #if and have no address. */
#ifndef Py_PACK_FULL_VERSION
#  define Py_PACK_FULL_VERSION(x, y, z, level, serial)                                \
      (((x) & 255) << 24 | ((y) & 255) << 16 | ((z) & 255) << 8 | ((level) & 15) << 4 \
       | ((serial) & 15))
#endif
#ifndef Py_PACK_VERSION
#  define Py_PACK_VERSION(x, y) Py_PACK_FULL_VERSION(x, y, 0, 0, 0)
#endif

#if SLOTSHIM_NEEDED(11, 11)
#  undef Py_Version
#  define Py_Version (slotshim_Py_Version())
#endif

/* On Windows, 3.9's python3.dll lacks this. */
#if SLOTSHIM_NEEDED(9, 10)
static inline PyInterpreterState *
slotshim_PyInterpreterState_Get(void)
{
    return slotshim_PyThreadState_GetInterpreter(PyThreadState_Get());
}

#  undef PyInterpreterState_Get
#  define PyInterpreterState_Get slotshim_PyInterpreterState_Get
#endif

#if SLOTSHIM_NEEDED(8, 10)
#  undef PyFrame_GetLineNumber
#  define PyFrame_GetLineNumber slotshim_PyFrame_GetLineNumber
#endif

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyGC_Enable
#  define PyGC_Enable slotshim_PyGC_Enable
#  undef PyGC_Disable
#  define PyGC_Disable slotshim_PyGC_Disable
#  undef PyGC_IsEnabled
#  define PyGC_IsEnabled slotshim_PyGC_IsEnabled
#endif

/* The running frame keeps its builtins and its globals alive, also without the GIL. */
#if SLOTSHIM_NEEDED(13, 13)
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

#  undef PyEval_GetFrameBuiltins
#  define PyEval_GetFrameBuiltins slotshim_PyEval_GetFrameBuiltins
#  undef PyEval_GetFrameGlobals
#  define PyEval_GetFrameGlobals slotshim_PyEval_GetFrameGlobals
#  undef PyEval_GetFrameLocals
#  define PyEval_GetFrameLocals slotshim_PyEval_GetFrameLocals
#  undef PyImport_AddModuleRef
#  define PyImport_AddModuleRef slotshim_PyImport_AddModuleRef
#  undef Py_IsFinalizing
#  define Py_IsFinalizing slotshim_Py_IsFinalizing
#endif

SLOTSHIM_END_C

#endif
