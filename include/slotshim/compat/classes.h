/* The names of a class, freezing it, and subscripting it. */
#ifndef SLOTSHIM_COMPAT_CLASSES_H
#define SLOTSHIM_COMPAT_CLASSES_H

#include "base.h"

#if SLOTSHIM_NEEDED(9, 9)
#  undef Py_GenericAlias
#  define Py_GenericAlias slotshim_Py_GenericAlias
#endif

#if SLOTSHIM_NEEDED(11, 11)
#  undef PyType_GetName
#  define PyType_GetName slotshim_PyType_GetName
#  undef PyType_GetQualName
#  define PyType_GetQualName slotshim_PyType_GetQualName
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyType_GetModuleName
#  define PyType_GetModuleName slotshim_PyType_GetModuleName
#  undef PyType_GetFullyQualifiedName
#  define PyType_GetFullyQualifiedName slotshim_PyType_GetFullyQualifiedName
#endif

#if SLOTSHIM_NEEDED(14, 14)
#  undef PyType_Freeze
#  define PyType_Freeze slotshim_PyType_Freeze
#endif

#endif
