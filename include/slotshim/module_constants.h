/* The values of Py_mod_multiple_interpreters and Py_mod_gil. modules.h includes this. */
#ifndef SLOTSHIM_MODULE_CONSTANTS_H
#define SLOTSHIM_MODULE_CONSTANTS_H

/* Programs repeat these macros in CPython's spelling, so the C casts must stay. Compilers do not
 * warn about a cast that comes from a system header. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#ifndef Py_MOD_PER_INTERPRETER_GIL_SUPPORTED
#  define Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED ((void *)0)
#  define Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED ((void *)1)
#  define Py_MOD_PER_INTERPRETER_GIL_SUPPORTED ((void *)2)
#endif
#ifndef Py_MOD_GIL_NOT_USED
#  define Py_MOD_GIL_USED ((void *)0)
#  define Py_MOD_GIL_NOT_USED ((void *)1)
#endif

#endif
