/* The types and the library functions of slotshim_full.h. */
#ifndef SLOTSHIM_FULL_TYPES_H
#define SLOTSHIM_FULL_TYPES_H

#include "../base.h"

#ifdef Py_LIMITED_API
/* Python.h includes these only for the full API, or for a low floor. */
#  include <ctype.h>
#  include <errno.h>
#  include <stdio.h>
#  include <stdlib.h>
#  include <string.h>
#  if defined(HAVE_UNISTD_H) && !defined(MS_WINDOWS)
#    include <unistd.h>
#  endif

#  include "../fields/flag_names.h"
#  include "../fields/load.h"
/* From floor 3.11, Python.h's versions accept only a `PyObject *`. */
#  if SLOTSHIM_FLOOR >= 0x030B0000
#    include "../fields/object_names.h"
#  endif

/* Opaque types: programs may point to these, but cannot read their fields. */
typedef struct slotshim_PyByteArrayObject PyByteArrayObject;
typedef struct slotshim_PyBytesObject PyBytesObject;
typedef struct slotshim_PyDictObject PyDictObject;
typedef struct slotshim_PyFloatObject PyFloatObject;
typedef struct slotshim_PyListObject PyListObject;
typedef struct slotshim_PySetObject PySetObject;
typedef struct slotshim_PyTupleObject PyTupleObject;
typedef struct slotshim_PyUnicodeObject PyUnicodeObject;
#endif

#if SLOTSHIM_NEEDED(13, 99)
typedef struct PyMutex {
    uint8_t _bits;
} PyMutex;
#endif
#if SLOTSHIM_NEEDED(14, 99)
typedef struct PyUnicodeWriter PyUnicodeWriter;
#endif
#if SLOTSHIM_NEEDED(15, 99)
typedef struct PyBytesWriter PyBytesWriter;
#endif

typedef void (*slotshim_any_function)(void);

#include "library.h"

#endif
