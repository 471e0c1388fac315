/* Fills the table (see table.h) when the binary is loaded, in builds that always link the
 * library. */
#ifndef SLOTSHIM_FIELDS_LOAD_H
#define SLOTSHIM_FIELDS_LOAD_H

#include "table.h"

SLOTSHIM_BEGIN_C

SLOTSHIM_AT_LOAD(slotshim_load_fields)
{
    slotshim_fill_fields(slotshim_field_table(sizeof(SlotShim_FieldTable)));
}

SLOTSHIM_END_C

#endif
