/* Turns SLOTSHIM_TARGET_ABI3T into the macros that Python.h reads. base.h includes this first. */
#ifndef SLOTSHIM_ABI3T_TARGET_H
#define SLOTSHIM_ABI3T_TARGET_H

#if SLOTSHIM_TARGET_ABI3T + 0 < 0x03080000
#  error "slotshim needs SLOTSHIM_TARGET_ABI3T to be 0x03080000 or later"
#elif defined(Py_PYTHON_H) && !defined(Py_LIMITED_API)
#  error "with SLOTSHIM_TARGET_ABI3T, include slotshim.h before Python.h, or in its place"
#endif

#if defined(SLOTSHIM_RESERVE_HEAD) && defined(Py_PYTHON_H)
#  error "with SLOTSHIM_RESERVE_HEAD, include slotshim's header before Python.h, or in its place"
#endif

/* A build that names a floor below the library's gets the library's. */
#if defined(Py_LIMITED_API) && Py_LIMITED_API + 0 < 0x03080000 && !defined(Py_PYTHON_H)
#  undef Py_LIMITED_API
#  define Py_LIMITED_API 0x03080000
#endif

/* As with Py_TARGET_ABI3T, the lower of two floors counts. */
#if defined(Py_LIMITED_API) && Py_LIMITED_API + 0 > SLOTSHIM_TARGET_ABI3T
#  ifdef Py_PYTHON_H
#    error "Python.h was included with a Py_LIMITED_API above SLOTSHIM_TARGET_ABI3T; drop the former"
#  endif
#  undef Py_LIMITED_API
#endif
#ifndef Py_LIMITED_API
#  define Py_LIMITED_API SLOTSHIM_TARGET_ABI3T
#endif

/* From floor 3.15, Python.h would leave out the structs that are to be enlarged. The mark still
 * has the floor that was asked for, because such a source need not define PyInit_<name>. */
#if defined(SLOTSHIM_RESERVE_HEAD) && Py_LIMITED_API + 0 >= 0x030F0000
#  define SLOTSHIM_MARKED_FLOOR SLOTSHIM_TARGET_ABI3T
#  undef Py_LIMITED_API
#  define Py_LIMITED_API 0x030E0000
#  include <patchlevel.h>
#  if PY_VERSION_HEX >= 0x030F0000
#    define SLOTSHIM_EXPORTS_HOOK
#  endif
#else
#  define SLOTSHIM_MARKED_FLOOR Py_LIMITED_API
#endif

#ifndef Py_PYTHON_H
#  include <patchlevel.h>
#  if Py_LIMITED_API + 0 < 0x030F0000 || PY_VERSION_HEX < 0x030F0000
/* The headers refuse such a floor together with either macro. abi3t.h defines both again. */
#    undef Py_TARGET_ABI3T
/* On Windows the build gives the second, and pyconfig.h chooses the import library by it. */
#    ifndef _WIN32
#      undef Py_GIL_DISABLED
#    elif defined(_MSC_VER) && defined(Py_GIL_DISABLED) && PY_VERSION_HEX < 0x030D0000
/* These versions know only the library for builds with the GIL. */
#      pragma comment(linker, "/nodefaultlib:python3.lib")
#      pragma comment(lib, "python3t.lib")
#    endif
#    include <pyconfig.h>
#    undef Py_GIL_DISABLED
#  elif !defined(Py_TARGET_ABI3T)
#    define Py_TARGET_ABI3T SLOTSHIM_TARGET_ABI3T
#  endif
#elif SLOTSHIM_TARGET_ABI3T >= 0x030F0000 && PY_VERSION_HEX >= 0x030F0000 \
    && Py_LIMITED_API + 0 >= 0x030F0000 && !defined(Py_TARGET_ABI3T)
#  error "with SLOTSHIM_TARGET_ABI3T, include slotshim.h before Python.h, or in its place"
#endif

/* Python.h comes here in order to declare larger structs. Each macro makes a field an array.
 * - PyObject gets the size of a free-threaded build's: 32 bytes, or 20 with 32-bit pointers.
 * - PyModuleDef gets room for a whole definition before m_name. See reserved_head.h.
 * The inline functions of Python.h then read past the arrays, but abi3t.h replaces them all. */
#if defined(SLOTSHIM_RESERVE_HEAD) && !defined(PYPY_VERSION) && !defined(GRAALVM_PYTHON)
#  define SLOTSHIM_RESERVES_HEAD
#  define ob_type ob_type[2 + 8 / sizeof(void *)]
#  define m_copy m_copy[9]
#  ifdef __GNUC__
#    pragma GCC diagnostic push
#    pragma GCC diagnostic ignored "-Warray-bounds"
#  endif
#  include "include_python.h"
#  ifdef __GNUC__
#    pragma GCC diagnostic pop
#  endif
#  undef ob_type
#  undef m_copy
#endif

#if !defined(PYPY_VERSION) && !defined(GRAALVM_PYTHON)
#  include "mark.h"
#endif

#endif
