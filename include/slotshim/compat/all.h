/* Every topic of slotshim_compat.h. slotshim.h also includes this, with SLOTSHIM_TARGET_ABI3T. */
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

/* A missing name. Compilers without the pragma report an undeclared identifier. */
#ifdef __GNUC__
#  define SLOTSHIM_MISSING(name, message) SLOTSHIM_FORBIDDEN(message) name
#else
#  define SLOTSHIM_MISSING(name, message) (name##_is_missing_in_slotshim)
#endif

/* This comes last, so a CPython name in the topics above is still CPython's own. */
#include "../generated/compat_names.h"

#endif
