/* What a Py_am_send function returns. Cython's output declares these constants itself, after it
 * has defined CYTHON_FUTURE_DIVISION; from there on the names are its own. */
#ifndef SLOTSHIM_INTEROP_CYTHON_H
#define SLOTSHIM_INTEROP_CYTHON_H

#include "../base.h"

#if SLOTSHIM_NEEDED(10, 10)
typedef enum { SlotShim_PYGEN_ERROR = -1, SlotShim_PYGEN_RETURN, SlotShim_PYGEN_NEXT } PySendResult;
#  define PYGEN_ERROR SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_ERROR)
#  define PYGEN_RETURN SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_RETURN)
#  define PYGEN_NEXT SLOTSHIM_PASTE(SLOTSHIM_SEND_, CYTHON_FUTURE_DIVISION)(PYGEN_NEXT)
#  define SLOTSHIM_SEND_CYTHON_FUTURE_DIVISION(name) SlotShim_##name
#  define SLOTSHIM_SEND_0(name) name
#  define SLOTSHIM_SEND_1(name) name
#endif

#endif
