/* Macros that hide differences between compilers and platforms. */
#ifndef SLOTSHIM_COMPAT_PORTABILITY_H
#define SLOTSHIM_COMPAT_PORTABILITY_H

#include "../base.h"

#ifndef PY_FORMAT_SIZE_T
#  define PY_FORMAT_SIZE_T "z"
#endif
#ifndef Py_HASH_SIPHASH13
#  define Py_HASH_SIPHASH13 3
#endif
#ifndef Py_INFINITY
#  define Py_INFINITY SLOTSHIM_CAST(double, INFINITY)
#endif

#ifndef PY_CXX_CONST
#  ifdef __cplusplus
#    define PY_CXX_CONST const
#  else
#    define PY_CXX_CONST
#  endif
#endif

/* Newer headers leave this undefined on purpose where there are no threads. */
#if PY_VERSION_HEX < 0x030D0000 && !defined(Py_CAN_START_THREADS) && !defined(HAVE_PTHREAD_STUBS)
#  if !defined(__wasi__) && (defined(__EMSCRIPTEN_PTHREADS__) || !defined(__EMSCRIPTEN__))
#    define Py_CAN_START_THREADS 1
#  endif
#endif

#ifndef Py_ALWAYS_INLINE
#  if defined(__GNUC__) && !defined(Py_DEBUG)
#    define Py_ALWAYS_INLINE __attribute__((always_inline))
#  elif defined(_MSC_VER) && !defined(Py_DEBUG)
#    define Py_ALWAYS_INLINE __forceinline
#  else
#    define Py_ALWAYS_INLINE
#  endif
#endif

#ifndef Py_NO_INLINE
#  if defined(__GNUC__)
#    define Py_NO_INLINE __attribute__((noinline))
#  elif defined(_MSC_VER)
#    define Py_NO_INLINE __declspec(noinline)
#  else
#    define Py_NO_INLINE
#  endif
#endif

/* 3.9 added these three together. */
#ifndef Py_EXPORTED_SYMBOL
#  if defined(_WIN32) || defined(__CYGWIN__)
#    define Py_IMPORTED_SYMBOL __declspec(dllimport)
#    define Py_EXPORTED_SYMBOL __declspec(dllexport)
#    define Py_LOCAL_SYMBOL
#  elif defined(__GNUC__)
#    define Py_IMPORTED_SYMBOL __attribute__((visibility("default")))
#    define Py_EXPORTED_SYMBOL __attribute__((visibility("default")))
#    define Py_LOCAL_SYMBOL __attribute__((visibility("hidden")))
#  else
#    define Py_IMPORTED_SYMBOL
#    define Py_EXPORTED_SYMBOL
#    define Py_LOCAL_SYMBOL
#  endif
#endif

#endif
