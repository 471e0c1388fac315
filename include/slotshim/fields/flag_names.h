/* Replaces the tests of a class's flags, which PyList_Check and similar macros use. */
#ifndef SLOTSHIM_FIELDS_FLAG_NAMES_H
#define SLOTSHIM_FIELDS_FLAG_NAMES_H

#include "objects.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#undef PyType_HasFeature
#undef PyType_FastSubclass
#undef PyType_Check
#define PyType_HasFeature slotshim_has_feature
#define PyType_FastSubclass slotshim_has_feature
#define PyType_Check slotshim_is_class
#define slotshim_is_class(...) slotshim_is_class(_PyObject_CAST((__VA_ARGS__)))

#endif
