/* Includes Python.h, works out the build's minimum CPython version, and declares the library. */
#ifndef SLOTSHIM_BASE_H
#define SLOTSHIM_BASE_H

#ifdef SLOTSHIM_TARGET_ABI3T
#  include "abi3t_target.h"
#endif

#include "include_python.h"
#include "language.h"

/* The library works only in CPython. Elsewhere the headers define nothing that needs it. */
#if defined(PYPY_VERSION) || defined(GRAALVM_PYTHON)
#  define SLOTSHIM_ACTIVE 0
#else
#  define SLOTSHIM_ACTIVE 1
#endif

/* The build's minimum version: the oldest CPython that it may run on. Comments in these headers
 * call it the "floor". */
#if defined(Py_LIMITED_API) && Py_LIMITED_API + 0 < PY_VERSION_HEX
#  define SLOTSHIM_FLOOR (Py_LIMITED_API + 0)
#else
#  define SLOTSHIM_FLOOR PY_VERSION_HEX
#endif

/* Whether slotshim must hide the layout of PyObject. From floor 3.15, Python.h does that. */
#if defined(SLOTSHIM_TARGET_ABI3T) && SLOTSHIM_ACTIVE && SLOTSHIM_FLOOR < 0x030F0000
#  define SLOTSHIM_OPAQUE_OBJECTS 1
#else
#  define SLOTSHIM_OPAQUE_OBJECTS 0
#endif

#if !SLOTSHIM_ACTIVE
#  define SLOTSHIM_NEEDED(full, limited) 0
#else

#if PY_VERSION_HEX < 0x03080000
#  error "slotshim needs CPython 3.8 or later"
#elif SLOTSHIM_FLOOR < 0x03080000
#  error "slotshim needs Py_LIMITED_API to be 0x03080000 or later"
#elif defined(Py_TRACE_REFS) && PY_VERSION_HEX < 0x030D0000
#  error "slotshim needs CPython 3.13 or later for Py_TRACE_REFS, which changes the ABI before that"
#endif

/* Whether slotshim must supply a name. `full` and `limited` are the first 3.x minor versions in
 * which CPython's own is good enough, in the full and in the limited API. */
#ifdef Py_LIMITED_API
#  define SLOTSHIM_NEEDED(full, limited) (SLOTSHIM_FLOOR < 0x03000000 + (limited) * 0x10000)
#else
#  define SLOTSHIM_NEEDED(full, limited) (SLOTSHIM_FLOOR < 0x03000000 + (full) * 0x10000)
#endif

/* Define SLOTSHIM_DLL to link the shared library on Windows. */
#if defined(_WIN32) && defined(SLOTSHIM_DLL)
#  define SLOTSHIM_API __declspec(dllimport)
#elif defined(__ELF__) && defined(__GNUC__) && __GNUC__ >= 6 && !defined(__clang__)
#  define SLOTSHIM_API __attribute__((noplt))
#else
#  define SLOTSHIM_API
#endif

#if PY_VERSION_HEX < 0x03090000
#  ifdef Py_LIMITED_API
typedef struct _frame PyFrameObject;
typedef struct PyCodeObject PyCodeObject;
#  else
#    include <frameobject.h>
#  endif
#endif

#if PY_VERSION_HEX < 0x030F0000
typedef struct PySlot PySlot;
#endif
#if SLOTSHIM_NEEDED(15, 15)
typedef struct PyABIInfo PyABIInfo;
#endif

typedef struct SlotShim_FieldTable SlotShim_FieldTable;
typedef struct SlotShim_Key SlotShim_Key;
typedef struct SlotShim_Offsets SlotShim_Offsets;

#include "library.h"
#ifdef Py_LIMITED_API
#  include "single_evaluation.h"
#  include "stable_abi.h"
#endif
#if SLOTSHIM_OPAQUE_OBJECTS
#  include "abi3t.h"
#endif

#endif /* SLOTSHIM_ACTIVE */

#endif
