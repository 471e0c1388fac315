/* All the parts of slotshim_compat.h. With SLOTSHIM_TARGET_ABI3T, slotshim.h includes this too. */
#ifndef SLOTSHIM_COMPAT_ALL_H
#define SLOTSHIM_COMPAT_ALL_H

#include "../single_evaluation.h"
#include "calls.h"
#include "critical_sections.h"
#include "errors.h"
#include "formats.h"
#include "integers.h"
#include "interpreter.h"
#include "lookups.h"
#include "portability.h"
#include "references.h"
#include "strings.h"

/* Using a name that cannot be backported is a compile error. Compilers without the pragma report an
 * undeclared identifier. */
#ifdef __GNUC__
#  define SLOTSHIM_MISSING(name, message) SLOTSHIM_FORBIDDEN(message) name
#else
#  define SLOTSHIM_MISSING(name, message) (name##_is_missing_in_slotshim)
#endif

/* This maps CPython's names to slotshim's. It comes last so that the headers above can call
 * CPython's own functions. */
#include "../generated/compat_names.h"

#endif
