/* The structs of critical sections. The caller gives the room, and the interpreter fills it. */
#ifndef SLOTSHIM_COMPAT_SECTION_TYPES_H
#define SLOTSHIM_COMPAT_SECTION_TYPES_H

#include "../base.h"

#if PY_VERSION_HEX < 0x030F0000

#  if SLOTSHIM_NEEDED(13, 15)
typedef struct PyCriticalSection PyCriticalSection;
typedef struct PyCriticalSection2 PyCriticalSection2;
#  endif

/* The full API of 3.13 and 3.14 names the structs, but completes them only without the GIL. */
#  if SLOTSHIM_NEEDED(13, 15) || !defined(Py_GIL_DISABLED)
struct PyCriticalSection {
    void *slotshim_room[2];
};
struct PyCriticalSection2 {
    void *slotshim_room[3];
};
#  endif

#endif

#endif
