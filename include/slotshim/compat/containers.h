/* Items of dicts, lists, mappings and iterators. */
#ifndef SLOTSHIM_COMPAT_CONTAINERS_H
#define SLOTSHIM_COMPAT_CONTAINERS_H

#include "base.h"

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyDict_GetItemRef
#  define PyDict_GetItemRef slotshim_PyDict_GetItemRef
#endif

#endif
