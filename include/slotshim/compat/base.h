/* The library's functions for slotshim_compat.h, after the types that they take. */
#ifndef SLOTSHIM_COMPAT_BASE_H
#define SLOTSHIM_COMPAT_BASE_H

#include "../base.h"
#include "../classes.h"
#include "../single_evaluation.h"
#include "buffer_types.h"
#include "digit_types.h"
#include "section_types.h"

SLOTSHIM_BEGIN_C
typedef uint64_t (*SlotShim_NextValue)(void *values, uintptr_t size);
SLOTSHIM_END_C

#include "library.h"

#endif
