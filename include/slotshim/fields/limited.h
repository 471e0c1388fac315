/* The names that slotshim.h makes inline under plain abi3.
 *
 * A program that uses none of the library's functions need not link it, so the table (see table.h)
 * is filled through a weak symbol, which slotshim uses only on ELF systems. On other systems, and
 * from floor 3.15, these names stay CPython's own unless the program includes slotshim_full.h. */
#ifndef SLOTSHIM_FIELDS_LIMITED_H
#define SLOTSHIM_FIELDS_LIMITED_H

#if defined(Py_LIMITED_API) && !SLOTSHIM_OPAQUE_OBJECTS && SLOTSHIM_FLOOR < 0x030F0000 \
    && defined(__GNUC__) && defined(__ELF__)

#  include "flag_names.h"
#  if SLOTSHIM_FLOOR >= 0x030C0000
#    include "object_names.h"
#  endif

SLOTSHIM_BEGIN_C

static const SlotShim_FieldTable *slotshim_linked_field_table(size_t size)
    __attribute__((__weakref__("slotshim_field_table")));

SLOTSHIM_AT_LOAD(slotshim_load_fields_if_linked)
{
    if (slotshim_linked_field_table) {
        slotshim_fill_fields(slotshim_linked_field_table(sizeof(SlotShim_FieldTable)));
    }
}

SLOTSHIM_END_C

#endif

#endif
