/* The names of 3.15's limited API that slotshim cannot supply.
 *
 * Newer headers declare some of them at floors that lack them, where a use would fail only when the
 * extension is imported. These macros make each use a compile error.
 */
#ifndef SLOTSHIM_COMPAT_MISSING_H
#define SLOTSHIM_COMPAT_MISSING_H

#include "../base.h"

/* Other compilers report an undeclared identifier, whose name points here. */
#ifdef __GNUC__
#  define SLOTSHIM_MISSING(name, why) SLOTSHIM_MISSING_TEXT(slotshim lacks name: why) name
#  define SLOTSHIM_MISSING_TEXT(text) SLOTSHIM_FORBIDDEN(#text)
#else
#  define SLOTSHIM_MISSING(name, why) (name##_is_in_slotshim_compat_missing_h)
#endif

#if SLOTSHIM_NEEDED(15, 15)
#  define SLOTSHIM_NO_LAZY_IMPORTS(name) \
      SLOTSHIM_MISSING(name, versions before 3.15 have no lazy imports)
#  define PyImport_LazyImportsMode SLOTSHIM_NO_LAZY_IMPORTS(PyImport_LazyImportsMode)
#  define PyImport_LAZY_NORMAL SLOTSHIM_NO_LAZY_IMPORTS(PyImport_LAZY_NORMAL)
#  define PyImport_LAZY_ALL SLOTSHIM_NO_LAZY_IMPORTS(PyImport_LAZY_ALL)

#  define SLOTSHIM_NO_GUARDS(name) \
      SLOTSHIM_MISSING(name, versions before 3.15 cannot delay finalization for a guard)
#  define PyInterpreterGuard SLOTSHIM_NO_GUARDS(PyInterpreterGuard)
#  define PyInterpreterGuard_Close SLOTSHIM_NO_GUARDS(PyInterpreterGuard_Close)
#  define PyInterpreterGuard_FromCurrent SLOTSHIM_NO_GUARDS(PyInterpreterGuard_FromCurrent)
#  define PyInterpreterGuard_FromView SLOTSHIM_NO_GUARDS(PyInterpreterGuard_FromView)
#  define PyInterpreterView SLOTSHIM_NO_GUARDS(PyInterpreterView)
#  define PyInterpreterView_Close SLOTSHIM_NO_GUARDS(PyInterpreterView_Close)
#  define PyInterpreterView_FromCurrent SLOTSHIM_NO_GUARDS(PyInterpreterView_FromCurrent)
#  define PyInterpreterView_FromMain SLOTSHIM_NO_GUARDS(PyInterpreterView_FromMain)
#  define PyThreadStateToken SLOTSHIM_NO_GUARDS(PyThreadStateToken)
#  define PyThreadState_Ensure SLOTSHIM_NO_GUARDS(PyThreadState_Ensure)
#  define PyThreadState_EnsureFromView SLOTSHIM_NO_GUARDS(PyThreadState_EnsureFromView)
#  define PyThreadState_Release SLOTSHIM_NO_GUARDS(PyThreadState_Release)
#endif

#if SLOTSHIM_NEEDED(9, 9)
#  define Py_GenericAliasType SLOTSHIM_MISSING(Py_GenericAliasType, 3.8 has no such class)
#endif

#if SLOTSHIM_NEEDED(10, 10)
#  define PyCodec_Unregister \
      SLOTSHIM_MISSING(PyCodec_Unregister, versions before 3.10 hide the list of search functions)
#endif

#if SLOTSHIM_NEEDED(8, 10)
#  define Py_FileSystemDefaultEncodeErrors \
      SLOTSHIM_MISSING(Py_FileSystemDefaultEncodeErrors, the stable ABI has it only from 3.10)
#endif

#if SLOTSHIM_NEEDED(8, 11)
#  define PyStructSequence_UnnamedField \
      SLOTSHIM_MISSING(PyStructSequence_UnnamedField, the stable ABI has it only from 3.11)
#endif

#endif
