/* Critical sections, which lock in a build that may run without the GIL and are empty elsewhere. */
#ifndef SLOTSHIM_COMPAT_CRITICAL_SECTIONS_H
#define SLOTSHIM_COMPAT_CRITICAL_SECTIONS_H

#include "types.h"

#if SLOTSHIM_NEEDED(13, 15)

/* Whether sections lock or do nothing is decided here alone. The macros below follow it. */
#  if defined(Py_GIL_DISABLED)
#    define SLOTSHIM_SECTIONS_LOCK
#    define SLOTSHIM_SECTION(name) slotshim_##name
#  else
#    define SLOTSHIM_SECTION(name) slotshim_empty_##name
#  endif

static inline void
slotshim_empty_PyCriticalSection_Begin(PyCriticalSection *section, PyObject *obj)
{
    (void)section;
    (void)obj;
}

static inline void
slotshim_empty_PyCriticalSection_End(PyCriticalSection *section)
{
    (void)section;
}

static inline void
slotshim_empty_PyCriticalSection2_Begin(PyCriticalSection2 *section, PyObject *a, PyObject *b)
{
    (void)section;
    (void)a;
    (void)b;
}

static inline void
slotshim_empty_PyCriticalSection2_End(PyCriticalSection2 *section)
{
    (void)section;
}

#  define PyCriticalSection_Begin SLOTSHIM_SECTION(PyCriticalSection_Begin)
#  define PyCriticalSection_End SLOTSHIM_SECTION(PyCriticalSection_End)
#  define PyCriticalSection2_Begin SLOTSHIM_SECTION(PyCriticalSection2_Begin)
#  define PyCriticalSection2_End SLOTSHIM_SECTION(PyCriticalSection2_End)

#  undef Py_BEGIN_CRITICAL_SECTION
#  undef Py_END_CRITICAL_SECTION
#  undef Py_BEGIN_CRITICAL_SECTION2
#  undef Py_END_CRITICAL_SECTION2
#  if defined(SLOTSHIM_SECTIONS_LOCK) || PY_VERSION_HEX >= 0x030D0000
/* In the abi3t mode, skip the calls if the object header's size shows that there is a GIL. */
#    if SLOTSHIM_OPAQUE_OBJECTS
#      define SLOTSHIM_LOCK(name, arguments)                                              \
          (slotshim_fields.header == 2 * sizeof(void *) ? slotshim_empty_##name arguments \
                                                        : slotshim_##name arguments)
#    else
#      define SLOTSHIM_LOCK(name, arguments) name arguments
#    endif
#    define Py_BEGIN_CRITICAL_SECTION(op)   \
        {                                   \
            PyCriticalSection slotshim_one; \
            SLOTSHIM_LOCK(PyCriticalSection_Begin, (&slotshim_one, _PyObject_CAST(op)))
#    define Py_END_CRITICAL_SECTION() SLOTSHIM_LOCK(PyCriticalSection_End, (&slotshim_one)); }
#    define Py_BEGIN_CRITICAL_SECTION2(a, b)        \
        {                                           \
            PyCriticalSection2 slotshim_two;        \
            SLOTSHIM_LOCK(PyCriticalSection2_Begin, \
                          (&slotshim_two, _PyObject_CAST(a), _PyObject_CAST(b)))
#    define Py_END_CRITICAL_SECTION2() SLOTSHIM_LOCK(PyCriticalSection2_End, (&slotshim_two)); }
#  else
/* With headers before 3.13, pythoncapi_compat.h redefines these macros, which C allows only if the
 * spelling is identical. As in 3.15's full API with the GIL, no argument is evaluated. */
#    define Py_BEGIN_CRITICAL_SECTION(op) {
#    define Py_END_CRITICAL_SECTION() }
#    define Py_BEGIN_CRITICAL_SECTION2(a, b) {
#    define Py_END_CRITICAL_SECTION2() }
#  endif

#endif

#endif
