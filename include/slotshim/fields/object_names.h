/* Replaces the names that use an object's header. Python.h builds its other macros on these. */
#ifndef SLOTSHIM_FIELDS_OBJECT_NAMES_H
#define SLOTSHIM_FIELDS_OBJECT_NAMES_H

#include "counts.h"
#include "flag_names.h"

/* gcc warns when a plain `inline` function calls a static one, unless such a file names it. */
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

/* A call takes a pointer to any kind of object, as in the full API. */
#define slotshim_get_type(obj) slotshim_get_type(_PyObject_CAST(obj))
#define slotshim_get_size(obj) slotshim_get_size(_PyObject_CAST(obj))
#define slotshim_set_size(obj, x) slotshim_set_size(_PyVarObject_CAST(obj), x)
#define slotshim_has_type(obj, x) slotshim_has_type(_PyObject_CAST(obj), x)
#define slotshim_type_check(obj, x) slotshim_type_check(_PyObject_CAST(obj), x)
#define slotshim_is_plain_class(obj) slotshim_is_plain_class(_PyObject_CAST(obj))
#define slotshim_reference_count(obj) slotshim_reference_count(_PyObject_CAST(obj))
#define slotshim_set_reference_count(obj, x) slotshim_set_reference_count(_PyObject_CAST(obj), x)
#define slotshim_take_reference(obj) slotshim_take_reference(_PyObject_CAST(obj))
#define slotshim_drop_reference(obj) slotshim_drop_reference(_PyObject_CAST(obj))
#define slotshim_take_optional(obj) slotshim_take_optional(_PyObject_CAST(obj))
#define slotshim_drop_optional(obj) slotshim_drop_optional(_PyObject_CAST(obj))
#define slotshim_new_reference(obj) slotshim_new_reference(_PyObject_CAST(obj))
#define slotshim_new_optional(obj) slotshim_new_optional(_PyObject_CAST(obj))

#endif
