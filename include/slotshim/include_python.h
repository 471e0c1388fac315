/* Includes Python.h. */
#ifndef SLOTSHIM_INCLUDE_PYTHON_H
#define SLOTSHIM_INCLUDE_PYTHON_H

/* "#" formats take Py_ssize_t, as in 3.15. The macro is undefined afterwards, because a source file
 * that gets this header through -include may go on to define it itself. */
#if defined(PY_SSIZE_T_CLEAN) || defined(Py_PYTHON_H)
#  include <Python.h>
#else
#  define PY_SSIZE_T_CLEAN
#  ifdef __GNUC__
/* With the macro, Python.h declares some functions twice before 3.13. */
#    pragma GCC diagnostic push
#    pragma GCC diagnostic ignored "-Wredundant-decls"
#    include <Python.h>
#    pragma GCC diagnostic pop
#  else
#    include <Python.h>
#  endif
#  undef PY_SSIZE_T_CLEAN
#endif

#endif
