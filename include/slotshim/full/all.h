/* All the parts of slotshim_full.h that are for CPython only. */
#ifndef SLOTSHIM_FULL_ALL_H
#define SLOTSHIM_FULL_ALL_H

#include "../interop/vendored.h"
#include "atomics.h"
#include "containers.h"
#include "dates.h"
#include "numbers.h"
#include "objects.h"
#include "writers.h"
#ifdef Py_LIMITED_API
#  include "bytes.h"
#  include "characters.h"
#  include "getters.h"
#  include "items.h"
#  include "printing.h"
#  include "storage.h"
#  include "strings.h"
#endif

/* This maps CPython's names to slotshim's. It comes last so that the headers above can call
 * CPython's own functions. */
#include "../generated/full_names.h"

#endif
