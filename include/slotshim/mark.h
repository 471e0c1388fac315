/* Marks a binary as built with SLOTSHIM_TARGET_ABI3T, for `python -m slotshim retag`.
 *
 * The mark is a few constant bytes in a fixed format; see docs/internals/how-it-works.md#the-mark.
 * It does not need the library. abi3t_target.h includes this, and defines SLOTSHIM_MARKED_FLOOR. */
#ifndef SLOTSHIM_MARK_H
#define SLOTSHIM_MARK_H

#include "language.h"

SLOTSHIM_BEGIN_C

/* This keeps the mark in the binary: no linker drops a constructor or what it refers to, and no
 * compiler drops a volatile store. */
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
