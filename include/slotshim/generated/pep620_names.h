/* Maps the names of slotshim/pep620.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_PEP620_NAMES_H
#define SLOTSHIM_GENERATED_PEP620_NAMES_H

#include "../interop/functions.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  ifndef PyObject_CallNoArgs
#    define PyObject_CallNoArgs SLOTSHIM_SHARED_IN_PEP620(PyObject_CallNoArgs)
#  endif
#  undef PyFrame_GetCode
#  define PyFrame_GetCode SLOTSHIM_SHARED_IN_PEP620(PyFrame_GetCode)
#  undef PyThreadState_GetFrame
#  define PyThreadState_GetFrame SLOTSHIM_SHARED_IN_PEP620(PyThreadState_GetFrame)
#  undef PyThreadState_GetID
#  define PyThreadState_GetID SLOTSHIM_SHARED_IN_PEP620(PyThreadState_GetID)
#  undef PyThreadState_GetInterpreter
#  define PyThreadState_GetInterpreter SLOTSHIM_SHARED_IN_PEP620(PyThreadState_GetInterpreter)
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  ifndef PyObject_CallOneArg
#    define PyObject_CallOneArg SLOTSHIM_SHARED_IN_PEP620(PyObject_CallOneArg)
#  endif
#  undef PyFrame_GetBack
#  define PyFrame_GetBack SLOTSHIM_SHARED_IN_PEP620(PyFrame_GetBack)
#endif

#if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#define SLOTSHIM_SHARED_IN_PEP620(name) SLOTSHIM_SHARED(name)

#if SLOTSHIM_NEEDED(9, 10)
SLOTSHIM_SHARE(PyObject *, PyObject_CallNoArgs, (PyObject *callable), return slotshim_PyObject_CallNoArgs(callable))
#  define slotshim_shared_PyObject_CallNoArgs(...) SLOTSHIM_SPARE(PyObject_CallNoArgs)(__VA_ARGS__)
SLOTSHIM_SHARE(PyCodeObject *, PyFrame_GetCode, (PyFrameObject *frame), return slotshim_PyFrame_GetCode(frame))
#  define slotshim_shared_PyFrame_GetCode(...) SLOTSHIM_SPARE(PyFrame_GetCode)(__VA_ARGS__)
SLOTSHIM_SHARE(PyFrameObject *, PyThreadState_GetFrame, (PyThreadState *state), return slotshim_PyThreadState_GetFrame(state))
#  define slotshim_shared_PyThreadState_GetFrame(...) SLOTSHIM_SPARE(PyThreadState_GetFrame)(__VA_ARGS__)
SLOTSHIM_SHARE(uint64_t, PyThreadState_GetID, (PyThreadState *state), return slotshim_PyThreadState_GetID(state))
#  define slotshim_shared_PyThreadState_GetID(...) SLOTSHIM_SPARE(PyThreadState_GetID)(__VA_ARGS__)
SLOTSHIM_SHARE(PyInterpreterState *, PyThreadState_GetInterpreter, (PyThreadState *state), return slotshim_PyThreadState_GetInterpreter(state))
#  define slotshim_shared_PyThreadState_GetInterpreter(...) SLOTSHIM_SPARE(PyThreadState_GetInterpreter)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(9, 15)
SLOTSHIM_SHARE(PyObject *, PyObject_CallOneArg, (PyObject *callable, PyObject *arg), return slotshim_PyObject_CallOneArg(callable, arg))
#  define slotshim_shared_PyObject_CallOneArg(...) SLOTSHIM_SPARE(PyObject_CallOneArg)(__VA_ARGS__)
SLOTSHIM_SHARE(PyFrameObject *, PyFrame_GetBack, (PyFrameObject *frame), return slotshim_PyFrame_GetBack(frame))
#  define slotshim_shared_PyFrame_GetBack(...) SLOTSHIM_SPARE(PyFrame_GetBack)(__VA_ARGS__)
#endif

#else
#define SLOTSHIM_SHARED_IN_PEP620(name) slotshim_##name
#endif

#if !defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)

#if SLOTSHIM_NEEDED(9, 10)
#  ifndef Py_LIMITED_API
#  undef PyFrame_GetCode
#  define PyFrame_GetCode SLOTSHIM_SHARED(PyFrame_GetCode)
#  endif
#  ifndef Py_LIMITED_API
#  undef PyThreadState_GetFrame
#  define PyThreadState_GetFrame SLOTSHIM_SHARED(PyThreadState_GetFrame)
#  endif
#  ifndef Py_LIMITED_API
#  undef PyThreadState_GetID
#  define PyThreadState_GetID SLOTSHIM_SHARED(PyThreadState_GetID)
#  endif
#  ifndef Py_LIMITED_API
#  undef PyThreadState_GetInterpreter
#  define PyThreadState_GetInterpreter SLOTSHIM_SHARED(PyThreadState_GetInterpreter)
#  endif
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  ifndef Py_LIMITED_API
#  undef PyFrame_GetBack
#  define PyFrame_GetBack SLOTSHIM_SHARED(PyFrame_GetBack)
#  endif
#endif

#endif

#endif
