/* Holds the structs of fields/structs.h, and the numbers that the test passes as macros, to one
 * version's headers. FREE_THREADED, and compiling for 32 bits, choose the build that those
 * describe. */
#include <pyconfig.h>

#undef Py_GIL_DISABLED
#ifdef FREE_THREADED
#  define Py_GIL_DISABLED 1
#endif

#if __SIZEOF_POINTER__ != SIZEOF_VOID_P
#  undef SIZEOF_VOID_P
#  undef SIZEOF_LONG
#  undef SIZEOF_SIZE_T
#  undef SIZEOF_UINTPTR_T
#  undef HAVE_GCC_UINT128_T
#  define SIZEOF_VOID_P 4
#  define SIZEOF_LONG 4
#  define SIZEOF_SIZE_T 4
#  define SIZEOF_UINTPTR_T 4
#endif

#include <Python.h>
#include <datetime.h>
#include <stddef.h>
#if PY_VERSION_HEX < 0x030B0000
#  include <longintrepr.h>
#endif

#include "slotshim/fields/structs.h"

#define HOLDS(condition) _Static_assert(condition, #condition);
#define SIZE(type, field) sizeof(((type *)0)->field)
#define IS_AT(ours, start, field, theirs, name) \
    HOLDS((start) + offsetof(ours, field) == offsetof(theirs, name))
#define IS(ours, start, field, theirs, name) \
    IS_AT(ours, start, field, theirs, name) HOLDS(SIZE(ours, field) == SIZE(theirs, name))
#define FIELD(kind, field, theirs, name) \
    IS(slotshim_##kind##_fields, sizeof(PyObject), field, theirs, name)
#define PLACE(kind, field, theirs, name) \
    IS_AT(slotshim_##kind##_fields, sizeof(PyObject), field, theirs, name)

HOLDS(offsetof(PyObject, ob_type) + sizeof(void *) == sizeof(PyObject))
#ifdef FREE_THREADED
HOLDS(sizeof(PyObject) > 2 * sizeof(void *))
IS(slotshim_biased_header, 0, owner, PyObject, ob_tid)
IS(slotshim_biased_header, 0, local, PyObject, ob_ref_local)
IS(slotshim_biased_header, 0, shared, PyObject, ob_ref_shared)
HOLDS(_Py_REF_SHARED_SHIFT == 2 && _Py_IMMORTAL_REFCNT_LOCAL == 0xFFFFFFFF)
#else
HOLDS(sizeof(PyObject) == 2 * sizeof(void *))
#  if PY_VERSION_HEX >= 0x030E0000
IS(slotshim_gil_header, 0, low, PyObject, ob_refcnt)
HOLDS(DECREF_BELOW == _Py_IMMORTAL_MINIMUM_REFCNT)
HOLDS(INCREF_BELOW == (SIZEOF_VOID_P > 4 ? _Py_IMMORTAL_INITIAL_REFCNT : _Py_IMMORTAL_MINIMUM_REFCNT))
#  else
HOLDS(offsetof(PyObject, ob_refcnt) == 0 && SIZE(PyObject, ob_refcnt) == sizeof(void *))
#    if PY_VERSION_HEX >= 0x030C0000
HOLDS(INCREF_BELOW == _Py_IMMORTAL_REFCNT)
HOLDS(DECREF_BELOW == (SIZEOF_VOID_P > 4 ? 1u + INT32_MAX : _Py_IMMORTAL_REFCNT))
#    endif
#  endif
#endif

FIELD(var, size, PyVarObject, ob_size)
FIELD(class, name, PyTypeObject, tp_name)
FIELD(class, basic_size, PyTypeObject, tp_basicsize)
FIELD(class, item_size, PyTypeObject, tp_itemsize)
FIELD(class, flags, PyTypeObject, tp_flags)
FIELD(class, dict, PyTypeObject, tp_dict)
FIELD(class, mro, PyTypeObject, tp_mro)
FIELD(class, record, PyTypeObject, tp_cache)
FIELD(list, items, PyListObject, ob_item)
FIELD(list, allocated, PyListObject, allocated)
FIELD(dict, used, PyDictObject, ma_used)
FIELD(set, used, PySetObject, used)
FIELD(bytearray, start, PyByteArrayObject, ob_start)
HOLDS(SLOTSHIM_FLOAT_OFFSET(sizeof(PyObject)) == offsetof(PyFloatObject, ob_fval))
HOLDS(sizeof(PyObject) + sizeof(slotshim_bytes_fields) == offsetof(PyBytesObject, ob_sval))
/* The library takes this offset from the basic size of `tuple`. */
HOLDS(offsetof(PyTupleObject, ob_item) == sizeof(PyTupleObject) - sizeof(void *))

#if PY_VERSION_HEX >= 0x030C0000
FIELD(int, size, PyLongObject, long_value.lv_tag)
PLACE(int, digit, PyLongObject, long_value.ob_digit)
HOLDS(_PyLong_NON_SIZE_BITS == 3 && _PyLong_SIGN_MASK == 3)
#else
FIELD(int, size, PyLongObject, ob_base.ob_size)
PLACE(int, digit, PyLongObject, ob_digit)
#endif

FIELD(text, length, PyASCIIObject, length)
HOLDS(offsetof(PyASCIIObject, state) == sizeof(PyObject) + 2 * sizeof(void *))
HOLDS(sizeof(PyUnicodeObject) - sizeof(PyASCIIObject) == BEYOND_ASCII)
HOLDS(sizeof(PyUnicodeObject) - sizeof(PyCompactUnicodeObject) == BEYOND_COMPACT)
HOLDS(offsetof(PyUnicodeObject, data) == sizeof(PyCompactUnicodeObject))

PLACE(date, year, PyDateTime_Date, data[0])
FIELD(date, month, PyDateTime_Date, data[2])
FIELD(date, day, PyDateTime_Date, data[3])
#define CLOCK(kind, theirs, start)                    \
    FIELD(kind, has_zone, theirs, hastzinfo)          \
    FIELD(kind, hour, theirs, data[start])            \
    FIELD(kind, minute, theirs, data[start + 1])      \
    FIELD(kind, second, theirs, data[start + 2])      \
    PLACE(kind, microsecond, theirs, data[start + 3]) \
    FIELD(kind, fold, theirs, fold)                   \
    FIELD(kind, zone, theirs, tzinfo)
CLOCK(date, PyDateTime_DateTime, 4)
CLOCK(time, PyDateTime_Time, 0)
FIELD(delta, days, PyDateTime_Delta, days)
FIELD(delta, seconds, PyDateTime_Delta, seconds)
FIELD(delta, microseconds, PyDateTime_Delta, microseconds)
HOLDS(sizeof(PyDateTime_CAPI) == 15 * sizeof(void *))

#include "static_classes.h"
