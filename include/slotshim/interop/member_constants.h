/* PyMemberDef's types and flags, which Python.h has had since 3.12.
 *
 * Many programs define these themselves: as numbers, or after structmember.h as its T_INT and
 * READONLY. C allows redefining a macro only with identical spelling. So each name is a macro for
 * its number until structmember.h is included, and from there on a constant, which any macro may
 * hide. SLOTSHIM_KEEP_MEMBER_MACROS keeps the macros, for a program that needs them in an #if. */
#ifndef SLOTSHIM_INTEROP_MEMBER_CONSTANTS_H
#define SLOTSHIM_INTEROP_MEMBER_CONSTANTS_H

#include "../base.h"

#if PY_VERSION_HEX < 0x030C0000

#define SLOTSHIM_EACH_MEMBER_CONSTANT(X) \
    X(Py_T_SHORT) X(Py_T_INT) X(Py_T_LONG) X(Py_T_FLOAT) X(Py_T_DOUBLE) X(Py_T_STRING) \
    X(Py_T_CHAR) X(Py_T_BYTE) X(Py_T_UBYTE) X(Py_T_USHORT) X(Py_T_UINT) X(Py_T_ULONG) \
    X(Py_T_STRING_INPLACE) X(Py_T_BOOL) X(Py_T_OBJECT_EX) X(Py_T_LONGLONG) X(Py_T_ULONGLONG) \
    X(Py_T_PYSSIZET) X(Py_READONLY) X(Py_AUDIT_READ)

#ifdef SLOTSHIM_KEEP_MEMBER_MACROS
#  define SLOTSHIM_WITHDRAW_MEMBER_MACROS
#elif defined(__GNUC__)
#  define SLOTSHIM_SAVE_CONSTANT(name) SLOTSHIM_SAVE(#name)
#  define SLOTSHIM_RESTORE_CONSTANT(name) SLOTSHIM_RESTORE(#name)
#  define SLOTSHIM_WITHDRAW_MEMBER_MACROS SLOTSHIM_EACH_MEMBER_CONSTANT(SLOTSHIM_RESTORE_CONSTANT)
SLOTSHIM_EACH_MEMBER_CONSTANT(SLOTSHIM_SAVE_CONSTANT)
#endif

#undef Py_T_SHORT
#undef Py_T_INT
#undef Py_T_LONG
#undef Py_T_FLOAT
#undef Py_T_DOUBLE
#undef Py_T_STRING
#undef Py_T_CHAR
#undef Py_T_BYTE
#undef Py_T_UBYTE
#undef Py_T_USHORT
#undef Py_T_UINT
#undef Py_T_ULONG
#undef Py_T_STRING_INPLACE
#undef Py_T_BOOL
#undef Py_T_OBJECT_EX
#undef Py_T_LONGLONG
#undef Py_T_ULONGLONG
#undef Py_T_PYSSIZET
#undef Py_READONLY
#undef Py_AUDIT_READ

/* An enumerator is an int only in C. */
#ifdef __cplusplus
#  define SLOTSHIM_CONSTANT(name, value) const int name = value;
#else
#  define SLOTSHIM_CONSTANT(name, value) enum { name = value };
#endif

SLOTSHIM_CONSTANT(Py_T_SHORT, 0)
SLOTSHIM_CONSTANT(Py_T_INT, 1)
SLOTSHIM_CONSTANT(Py_T_LONG, 2)
SLOTSHIM_CONSTANT(Py_T_FLOAT, 3)
SLOTSHIM_CONSTANT(Py_T_DOUBLE, 4)
SLOTSHIM_CONSTANT(Py_T_STRING, 5)
SLOTSHIM_CONSTANT(Py_T_CHAR, 7)
SLOTSHIM_CONSTANT(Py_T_BYTE, 8)
SLOTSHIM_CONSTANT(Py_T_UBYTE, 9)
SLOTSHIM_CONSTANT(Py_T_USHORT, 10)
SLOTSHIM_CONSTANT(Py_T_UINT, 11)
SLOTSHIM_CONSTANT(Py_T_ULONG, 12)
SLOTSHIM_CONSTANT(Py_T_STRING_INPLACE, 13)
SLOTSHIM_CONSTANT(Py_T_BOOL, 14)
SLOTSHIM_CONSTANT(Py_T_OBJECT_EX, 16)
SLOTSHIM_CONSTANT(Py_T_LONGLONG, 17)
SLOTSHIM_CONSTANT(Py_T_ULONGLONG, 18)
SLOTSHIM_CONSTANT(Py_T_PYSSIZET, 19)
SLOTSHIM_CONSTANT(Py_READONLY, 1)
SLOTSHIM_CONSTANT(Py_AUDIT_READ, 2)

#define Py_T_SHORT 0
#define Py_T_INT 1
#define Py_T_LONG 2
#define Py_T_FLOAT 3
#define Py_T_DOUBLE 4
#define Py_T_STRING 5
#define Py_T_CHAR 7
#define Py_T_BYTE 8
#define Py_T_UBYTE 9
#define Py_T_USHORT 10
#define Py_T_UINT 11
#define Py_T_ULONG 12
#define Py_T_STRING_INPLACE 13
#define Py_T_BOOL 14
#define Py_T_OBJECT_EX 16
#define Py_T_LONGLONG 17
#define Py_T_ULONGLONG 18
#define Py_T_PYSSIZET 19
#define Py_READONLY 1
#define Py_AUDIT_READ 2

/* Otherwise member_def.h undefines the macros when structmember.h is included. */
#if defined(__GNUC__) && (defined(Py_STRUCTMEMBER_H) || !SLOTSHIM_ACTIVE)
SLOTSHIM_WITHDRAW_MEMBER_MACROS
#endif

#endif

#endif
