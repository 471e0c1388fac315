/* Turns SLOTSHIM_TARGET_ABI3T into the macros that Python.h reads. base.h includes this first.
 *
 * A build that defines SLOTSHIM_TARGET_ABI3T is in "the abi3t mode": its one binary runs with and
 * without the GIL. */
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

/* A Py_LIMITED_API below 3.8, the oldest version that slotshim supports, is raised to 3.8. */
#if defined(Py_LIMITED_API) && Py_LIMITED_API + 0 < 0x03080000 && !defined(Py_PYTHON_H)
#  undef Py_LIMITED_API
#  define Py_LIMITED_API 0x03080000
#endif

/* If both macros are defined, the lower version wins, as with Py_TARGET_ABI3T. */
#if defined(Py_LIMITED_API) && Py_LIMITED_API + 0 > SLOTSHIM_TARGET_ABI3T
#  ifdef Py_PYTHON_H
#    error "Py_LIMITED_API is above SLOTSHIM_TARGET_ABI3T; lower it, or include slotshim.h first"
#  endif
#  undef Py_LIMITED_API
#endif
#ifndef Py_LIMITED_API
#  define Py_LIMITED_API SLOTSHIM_TARGET_ABI3T
#endif

/* From floor 3.15, Python.h hides the structs that must be enlarged, so compile as for 3.14. The
 * mark (see mark.h) keeps the requested floor, because such a source may have no PyInit_<name>. */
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
/* At such a floor, Python.h rejects Py_TARGET_ABI3T and Py_GIL_DISABLED. abi3t.h defines both again
 * afterwards. */
#    undef Py_TARGET_ABI3T
/* On Windows the build defines Py_GIL_DISABLED, and pyconfig.h uses it to pick the import
 * library. */
#    ifndef _WIN32
#      undef Py_GIL_DISABLED
#    elif defined(_MSC_VER) && defined(Py_GIL_DISABLED) && PY_VERSION_HEX < 0x030D0000
/* Headers before 3.13 always pick python3.lib, which is for builds with the GIL. */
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

/* Include Python.h with two of its structs enlarged. Each macro turns a field into an array.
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
