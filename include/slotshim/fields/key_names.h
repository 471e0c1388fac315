/* Replaces the calls of SlotShim_FindData. Its address stays that of the library's function. */
#ifndef SLOTSHIM_FIELDS_KEY_NAMES_H
#define SLOTSHIM_FIELDS_KEY_NAMES_H

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#define SlotShim_FindData(...) slotshim_find_data(__VA_ARGS__)

#endif
