/* The results of a Py_am_send function. Cython's output declares these constants itself, after it
 * defines CYTHON_FUTURE_DIVISION. From there on, the names refer to Cython's. */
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
