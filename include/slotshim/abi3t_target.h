/* Turns SLOTSHIM_TARGET_ABI3T into the macros that Python.h reads. base.h includes this first. */
#ifndef SLOTSHIM_ABI3T_TARGET_H
#define SLOTSHIM_ABI3T_TARGET_H

#if SLOTSHIM_TARGET_ABI3T + 0 < 0x03080000
#  error "slotshim needs SLOTSHIM_TARGET_ABI3T to be 0x03080000 or later"
#elif defined(Py_PYTHON_H) && !defined(Py_LIMITED_API)
#  error "with SLOTSHIM_TARGET_ABI3T, include slotshim.h before Python.h, or in its place"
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

#endif
