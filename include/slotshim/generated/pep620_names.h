/* Maps the names of slotshim/pep620.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_PEP620_NAMES_H
#define SLOTSHIM_GENERATED_PEP620_NAMES_H

#include "../interop/functions.h"

/* gcc warns when a plain `inline` function calls a static one, unless such a file names it. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  ifndef PyObject_CallNoArgs
#    define PyObject_CallNoArgs slotshim_PyObject_CallNoArgs
#  endif
#  undef PyFrame_GetCode
#  define PyFrame_GetCode slotshim_PyFrame_GetCode
#  undef PyThreadState_GetFrame
#  define PyThreadState_GetFrame slotshim_PyThreadState_GetFrame
#  undef PyThreadState_GetID
#  define PyThreadState_GetID slotshim_PyThreadState_GetID
#  undef PyThreadState_GetInterpreter
#  define PyThreadState_GetInterpreter slotshim_PyThreadState_GetInterpreter
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  ifndef PyObject_CallOneArg
#    define PyObject_CallOneArg slotshim_PyObject_CallOneArg
#  endif
#  undef PyFrame_GetBack
#  define PyFrame_GetBack slotshim_PyFrame_GetBack
#endif

#ifdef __GNUC__

#if SLOTSHIM_NEEDED(9, 10)
SLOTSHIM_DEFINE_SPARE(PyObject *, PyObject_CallNoArgs, (PyObject *callable), return slotshim_PyObject_CallNoArgs(callable))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(PyObject *, PyObject_CallNoArgs, (PyObject *callable), return slotshim_PyObject_CallNoArgs(callable))
#    define slotshim_PyObject_CallNoArgs(...) SLOTSHIM_SHARED(PyObject_CallNoArgs, SLOTSHIM_OWN(PyObject_CallNoArgs))(__VA_ARGS__)
#  else
#    define slotshim_PyObject_CallNoArgs(...) SLOTSHIM_SHARED(PyObject_CallNoArgs, slotshim_PyObject_CallNoArgs)(__VA_ARGS__)
#  endif
SLOTSHIM_DEFINE_SPARE(PyCodeObject *, PyFrame_GetCode, (PyFrameObject *frame), return slotshim_PyFrame_GetCode(frame))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(PyCodeObject *, PyFrame_GetCode, (PyFrameObject *frame), return slotshim_PyFrame_GetCode(frame))
#    define slotshim_PyFrame_GetCode(...) SLOTSHIM_SHARED(PyFrame_GetCode, SLOTSHIM_OWN(PyFrame_GetCode))(__VA_ARGS__)
#  else
#    define slotshim_PyFrame_GetCode(...) SLOTSHIM_SHARED(PyFrame_GetCode, slotshim_PyFrame_GetCode)(__VA_ARGS__)
#  endif
SLOTSHIM_DEFINE_SPARE(PyFrameObject *, PyThreadState_GetFrame, (PyThreadState *state), return slotshim_PyThreadState_GetFrame(state))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(PyFrameObject *, PyThreadState_GetFrame, (PyThreadState *state), return slotshim_PyThreadState_GetFrame(state))
#    define slotshim_PyThreadState_GetFrame(...) SLOTSHIM_SHARED(PyThreadState_GetFrame, SLOTSHIM_OWN(PyThreadState_GetFrame))(__VA_ARGS__)
#  else
#    define slotshim_PyThreadState_GetFrame(...) SLOTSHIM_SHARED(PyThreadState_GetFrame, slotshim_PyThreadState_GetFrame)(__VA_ARGS__)
#  endif
SLOTSHIM_DEFINE_SPARE(uint64_t, PyThreadState_GetID, (PyThreadState *state), return slotshim_PyThreadState_GetID(state))
#  define slotshim_PyThreadState_GetID(...) SLOTSHIM_SHARED(PyThreadState_GetID, slotshim_PyThreadState_GetID)(__VA_ARGS__)
SLOTSHIM_DEFINE_SPARE(PyInterpreterState *, PyThreadState_GetInterpreter, (PyThreadState *state), return slotshim_PyThreadState_GetInterpreter(state))
#  define slotshim_PyThreadState_GetInterpreter(...) SLOTSHIM_SHARED(PyThreadState_GetInterpreter, slotshim_PyThreadState_GetInterpreter)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(9, 15)
SLOTSHIM_DEFINE_SPARE(PyObject *, PyObject_CallOneArg, (PyObject *callable, PyObject *arg), return slotshim_PyObject_CallOneArg(callable, arg))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(PyObject *, PyObject_CallOneArg, (PyObject *callable, PyObject *arg), return slotshim_PyObject_CallOneArg(callable, arg))
#    define slotshim_PyObject_CallOneArg(...) SLOTSHIM_SHARED(PyObject_CallOneArg, SLOTSHIM_OWN(PyObject_CallOneArg))(__VA_ARGS__)
#  else
#    define slotshim_PyObject_CallOneArg(...) SLOTSHIM_SHARED(PyObject_CallOneArg, slotshim_PyObject_CallOneArg)(__VA_ARGS__)
#  endif
SLOTSHIM_DEFINE_SPARE(PyFrameObject *, PyFrame_GetBack, (PyFrameObject *frame), return slotshim_PyFrame_GetBack(frame))
#  if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFINE_OWN(PyFrameObject *, PyFrame_GetBack, (PyFrameObject *frame), return slotshim_PyFrame_GetBack(frame))
#    define slotshim_PyFrame_GetBack(...) SLOTSHIM_SHARED(PyFrame_GetBack, SLOTSHIM_OWN(PyFrame_GetBack))(__VA_ARGS__)
#  else
#    define slotshim_PyFrame_GetBack(...) SLOTSHIM_SHARED(PyFrame_GetBack, slotshim_PyFrame_GetBack)(__VA_ARGS__)
#  endif
#endif

#else

#if SLOTSHIM_NEEDED(9, 10)
#  undef PyFrame_GetCode
#  define PyFrame_GetCode SLOTSHIM_YIELD_IF_FULL(PyFrame_GetCode)
#  undef PyThreadState_GetFrame
#  define PyThreadState_GetFrame SLOTSHIM_YIELD_IF_FULL(PyThreadState_GetFrame)
#  undef PyThreadState_GetID
#  define PyThreadState_GetID SLOTSHIM_YIELD_IF_FULL(PyThreadState_GetID)
#  undef PyThreadState_GetInterpreter
#  define PyThreadState_GetInterpreter SLOTSHIM_YIELD_IF_FULL(PyThreadState_GetInterpreter)
#endif

#if SLOTSHIM_NEEDED(9, 15)
#  undef PyFrame_GetBack
#  define PyFrame_GetBack SLOTSHIM_YIELD_IF_FULL(PyFrame_GetBack)
#endif

#endif

#endif
