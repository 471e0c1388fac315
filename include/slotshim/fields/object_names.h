/* Replaces the names that use an object's header. Python.h builds its other macros on these. */
#ifndef SLOTSHIM_FIELDS_OBJECT_NAMES_H
#define SLOTSHIM_FIELDS_OBJECT_NAMES_H

#include "counts.h"
#include "flag_names.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#undef Py_TYPE
#undef Py_SIZE
#undef Py_SET_SIZE
#undef Py_IS_TYPE
#undef PyObject_TypeCheck
#undef PyType_CheckExact
#undef Py_REFCNT
#undef Py_SET_REFCNT
#undef Py_INCREF
#undef Py_DECREF
#undef Py_XINCREF
#undef Py_XDECREF
#undef Py_NewRef
#undef Py_XNewRef
#define Py_TYPE slotshim_get_type
#define Py_SIZE slotshim_get_size
#define Py_SET_SIZE slotshim_set_size
#define Py_IS_TYPE slotshim_has_type
#define PyObject_TypeCheck slotshim_type_check
#define PyType_CheckExact slotshim_is_plain_class
#define Py_REFCNT slotshim_reference_count
#define Py_SET_REFCNT slotshim_set_reference_count
#define Py_INCREF slotshim_take_reference
#define Py_DECREF slotshim_drop_reference
#define Py_XINCREF slotshim_take_optional
#define Py_XDECREF slotshim_drop_optional
#define Py_NewRef slotshim_new_reference
#define Py_XNewRef slotshim_new_optional

/* A call accepts a pointer to any object struct, as in the full API. In C++, an argument may
 * contain the commas of a template argument list. */
#define slotshim_get_type(...) slotshim_get_type(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_get_size(...) slotshim_get_size(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_is_plain_class(...) slotshim_is_plain_class(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_reference_count(...) slotshim_reference_count(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_take_reference(...) slotshim_take_reference(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_drop_reference(...) slotshim_drop_reference(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_take_optional(...) slotshim_take_optional(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_drop_optional(...) slotshim_drop_optional(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_new_reference(...) slotshim_new_reference(_PyObject_CAST((__VA_ARGS__)))
#define slotshim_new_optional(...) slotshim_new_optional(_PyObject_CAST((__VA_ARGS__)))

/* From floor 3.11, Python.h may have functions, and no macros, for these four. */
#if defined(__cplusplus) && SLOTSHIM_FLOOR >= 0x030B0000 && !SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_OVERLOAD(void, slotshim_set_size, PyVarObject, Py_ssize_t)
SLOTSHIM_OVERLOAD(int, slotshim_has_type, PyObject, PyTypeObject *)
SLOTSHIM_OVERLOAD(int, slotshim_type_check, PyObject, PyTypeObject *)
SLOTSHIM_OVERLOAD(void, slotshim_set_reference_count, PyObject, Py_ssize_t)
#  define slotshim_set_size(...) slotshim_set_size_of(__VA_ARGS__)
#  define slotshim_has_type(...) slotshim_has_type_of(__VA_ARGS__)
#  define slotshim_type_check(...) slotshim_type_check_of(__VA_ARGS__)
#  define slotshim_set_reference_count(...) slotshim_set_reference_count_of(__VA_ARGS__)
#else
#  define slotshim_set_size(obj, x) slotshim_set_size(_PyVarObject_CAST(obj), x)
#  define slotshim_has_type(obj, x) slotshim_has_type(_PyObject_CAST(obj), x)
#  define slotshim_type_check(obj, x) slotshim_type_check(_PyObject_CAST(obj), x)
#  define slotshim_set_reference_count(obj, x) \
      slotshim_set_reference_count(_PyObject_CAST(obj), x)
#endif

#endif
