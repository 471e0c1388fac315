/* Slot arrays (PEP 820), and the extras that only the SlotShim_ functions take. */
#ifndef SLOTSHIM_SLOTS_H
#define SLOTSHIM_SLOTS_H

#include "base.h"

/* 3.15's headers have all of this at every floor. */
#if PY_VERSION_HEX < 0x030F0000

#  if defined(__GNUC__)
#    define SLOTSHIM_ANONYMOUS __extension__
#  elif defined(_MSC_VER)
#    define SLOTSHIM_ANONYMOUS __pragma(warning(suppress : 4201))
#  else
#    define SLOTSHIM_ANONYMOUS
#  endif

struct PySlot {
    uint16_t sl_id;
    uint16_t sl_flags;
    SLOTSHIM_ANONYMOUS union { uint32_t sl_reserved; };
    SLOTSHIM_ANONYMOUS union { void *sl_ptr; void (*sl_func)(void); Py_ssize_t sl_size;
                               int64_t sl_int64; uint64_t sl_uint64; };
};

#  define PySlot_OPTIONAL 0x0001
#  define PySlot_STATIC 0x0002
#  define PySlot_INTPTR 0x0004

/* Every field is named, or g++ warns about the missing ones. */
#  define SLOTSHIM_SLOT(id, flags, member, value) \
      {.sl_id = (id), .sl_flags = (flags), .sl_reserved = 0, .member = (value)}
#  define PySlot_DATA(id, value) SLOTSHIM_SLOT(id, PySlot_INTPTR, sl_ptr, SLOTSHIM_POINTER(value))
#  define PySlot_FUNC(id, value) \
      SLOTSHIM_SLOT(id, 0, sl_func, SLOTSHIM_CAST(void (*)(void), value))
#  define PySlot_SIZE(id, value) SLOTSHIM_SLOT(id, 0, sl_size, SLOTSHIM_CAST(Py_ssize_t, value))
#  define PySlot_INT64(id, value) SLOTSHIM_SLOT(id, 0, sl_int64, SLOTSHIM_CAST(int64_t, value))
#  define PySlot_UINT64(id, value) SLOTSHIM_SLOT(id, 0, sl_uint64, SLOTSHIM_CAST(uint64_t, value))
#  define PySlot_STATIC_DATA(id, value) SLOTSHIM_SLOT(id, PySlot_STATIC, sl_ptr, value)

/* These need no designated initializers, so C++11 can use them. */
#  define PySlot_PTR(id, value) SlotShim_SLOT(id, 0, value)
#  define PySlot_PTR_STATIC(id, value) SlotShim_SLOT(id, PySlot_STATIC, value)
#  define PySlot_END {0, 0, {0}, {SLOTSHIM_NULL}}

#  define Py_slot_end 0
#  define Py_slot_invalid 0xffff
#  define Py_slot_subslots 92
#  define Py_tp_slots 93
#  define Py_mod_slots 94
#  define Py_tp_name 95
#  define Py_tp_basicsize 96
#  define Py_tp_extra_basicsize 97
#  define Py_tp_itemsize 98
#  define Py_tp_flags 99
#  define Py_mod_name 100
#  define Py_mod_doc 101
#  define Py_mod_state_size 102
#  define Py_mod_methods 103
#  define Py_mod_state_traverse 104
#  define Py_mod_state_clear 105
#  define Py_mod_state_free 106
#  define Py_tp_metaclass 107
#  define Py_tp_module 108
#  define Py_mod_abi 109
#  define Py_mod_token 110

/* IDs that some older headers have. 1 to 4 keep their numbers, which 3.15 accepts too. */
#  ifndef Py_bf_getbuffer
#    define Py_bf_getbuffer 1
#  endif
#  ifndef Py_bf_releasebuffer
#    define Py_bf_releasebuffer 2
#  endif
#  ifndef Py_mod_multiple_interpreters
#    define Py_mod_multiple_interpreters 3
#  endif
#  ifndef Py_mod_gil
#    define Py_mod_gil 4
#  endif
#  ifndef Py_am_send
#    define Py_am_send 81
#  endif
#  ifndef Py_tp_vectorcall
#    define Py_tp_vectorcall 82
#  endif
#  ifndef Py_tp_token
#    define Py_tp_token 83
#  endif

#endif

/* sl_ptr is an array of sl_reserved elements, without a terminator. */
#define SlotShim_SIZED_ARRAY 0x8000
/* The slot is left out if its value is NULL or 0. */
#define SlotShim_SKIP_IF_NULL 0x4000
/* If this slot is known, the next one is skipped. If not, the next one is used instead. */
#define SlotShim_HAS_FALLBACK 0x2000

/* An array of PyCustomSlot that ends with ID 0. See extensibletype.h. */
#define SlotShim_tp_custom_slots 0xFEC8

/* A slot with any flags, whose value is a pointer or an integer. */
#define SlotShim_SLOT(id, flags, value) \
    {(id), PySlot_INTPTR | (flags), {0}, {SLOTSHIM_POINTER(value)}}
/* A slot whose value is `count` elements. */
#define SlotShim_ARRAY(id, flags, array, count) \
    {(id), SlotShim_SIZED_ARRAY | (flags), {SLOTSHIM_CAST(uint32_t, count)}, \
     {SLOTSHIM_POINTER(array)}}
/* Closes a block of SlotShim_HAS_FALLBACK slots that may all be unknown. */
#define SlotShim_OPTIONAL_END {0, PySlot_OPTIONAL, {0}, {SLOTSHIM_NULL}}

#endif
