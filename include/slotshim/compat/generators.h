/* Sending a value into a generator, a coroutine or another iterator. */
#ifndef SLOTSHIM_COMPAT_GENERATORS_H
#define SLOTSHIM_COMPAT_GENERATORS_H

#include "base.h"

#if SLOTSHIM_NEEDED(10, 10)
#  undef PyIter_Send
#  define PyIter_Send slotshim_PyIter_Send
#endif

#endif
