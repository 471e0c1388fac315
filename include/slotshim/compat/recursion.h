/* The guard against deep recursion in C. */
#ifndef SLOTSHIM_COMPAT_RECURSION_H
#define SLOTSHIM_COMPAT_RECURSION_H

#include "base.h"

/* 3.8's macros read the thread state, so they do not compile with the limited API. */
#if SLOTSHIM_NEEDED(9, 9)
#  undef Py_EnterRecursiveCall
#  define Py_EnterRecursiveCall slotshim_Py_EnterRecursiveCall
#  undef Py_LeaveRecursiveCall
#  define Py_LeaveRecursiveCall slotshim_Py_LeaveRecursiveCall
#endif

#endif
