/* Every topic of slotshim_compat.h. slotshim.h also includes this, with SLOTSHIM_TARGET_ABI3T. */
#ifndef SLOTSHIM_COMPAT_ALL_H
#define SLOTSHIM_COMPAT_ALL_H

#include "attributes.h"
#include "audit.h"
#include "big_integers.h"
#include "buffers.h"
#include "calls.h"
#include "classes.h"
#include "containers.h"
#include "critical_sections.h"
#include "errors.h"
#include "generators.h"
#include "instances.h"
#include "integers.h"
#include "interpreter.h"
#include "iterators.h"
#include "memory.h"
#include "methods.h"
#include "missing.h"
#include "portability.h"
#include "recursion.h"
#include "references.h"
#include "strings.h"
/* The messages of the topics above need none of its conversions, and so none of its code. */
#include "formats.h"
#if defined(SLOTSHIM_REPLACEABLE) && !defined(PYTHONCAPI_COMPAT)
#  include "shared_names.h"
#endif

#endif
