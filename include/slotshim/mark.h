/* Marks a binary as built in the abi3t mode, for `python -m slotshim retag`.
 *
 * The mark is a stored format, which docs/retag.md describes. It needs nothing of the library.
 * abi3t_target.h includes this, and defines SLOTSHIM_MARKED_FLOOR. */
#ifndef SLOTSHIM_MARK_H
#define SLOTSHIM_MARK_H

#include "language.h"

SLOTSHIM_BEGIN_C

/* Every linker keeps a constructor and what it refers to, and every compiler a volatile store. */
SLOTSHIM_AT_LOAD(slotshim_keep_mark)
{
    static const struct {
        char slotshim_text[20];
        unsigned char slotshim_floor[2];
    } slotshim_mark = {
        "slotshim abi3t mark",
        {(SLOTSHIM_MARKED_FLOOR) >> 24, ((SLOTSHIM_MARKED_FLOOR) >> 16) & 0xFF},
    };
    const void *volatile slotshim_kept = &slotshim_mark;
    (void)slotshim_kept;
}

SLOTSHIM_END_C

#endif
