/* Maps the names of slotshim_full.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_FULL_NAMES_H
#define SLOTSHIM_GENERATED_FULL_NAMES_H

#include "../interop/functions.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if SLOTSHIM_NEEDED(8, 99)
#  undef PyList_Size
#  define PyList_Size slotshim_PyList_Size
#  undef PyList_GetItem
#  define PyList_GetItem slotshim_PyList_GetItem
#  undef PyTuple_Size
#  define PyTuple_Size slotshim_PyTuple_Size
#  undef PyTuple_GetItem
#  define PyTuple_GetItem slotshim_PyTuple_GetItem
#  undef PyDict_Size
#  define PyDict_Size slotshim_PyDict_Size
#  undef PySet_Size
#  define PySet_Size slotshim_PySet_Size
#  undef PyBytes_Size
#  define PyBytes_Size slotshim_PyBytes_Size
#  undef PyBytes_AsString
#  define PyBytes_AsString slotshim_PyBytes_AsString
#  undef PyByteArray_Size
#  define PyByteArray_Size slotshim_PyByteArray_Size
#  undef PyByteArray_AsString
#  define PyByteArray_AsString slotshim_PyByteArray_AsString
#  undef PyUnicode_GetLength
#  define PyUnicode_GetLength slotshim_PyUnicode_GetLength
#  undef PyUnicode_ReadChar
#  define PyUnicode_ReadChar slotshim_PyUnicode_ReadChar
#  undef PyFloat_AsDouble
#  define PyFloat_AsDouble slotshim_PyFloat_AsDouble
#  undef PyLong_AsLong
#  define PyLong_AsLong slotshim_PyLong_AsLong
#  undef PyLong_AsLongLong
#  define PyLong_AsLongLong slotshim_PyLong_AsLongLong
#  undef PyLong_AsSsize_t
#  define PyLong_AsSsize_t slotshim_PyLong_AsSsize_t
#  undef PyLong_AsDouble
#  define PyLong_AsDouble slotshim_PyLong_AsDouble
#  undef PyLong_AsUnsignedLong
#  define PyLong_AsUnsignedLong slotshim_PyLong_AsUnsignedLong
#  undef PyLong_AsUnsignedLongLong
#  define PyLong_AsUnsignedLongLong slotshim_PyLong_AsUnsignedLongLong
#  undef PyLong_AsSize_t
#  define PyLong_AsSize_t slotshim_PyLong_AsSize_t
#  undef PyLong_AsLongAndOverflow
#  define PyLong_AsLongAndOverflow slotshim_PyLong_AsLongAndOverflow
#  undef PyLong_AsLongLongAndOverflow
#  define PyLong_AsLongLongAndOverflow slotshim_PyLong_AsLongLongAndOverflow
#  undef PyType_GetFlags
#  define PyType_GetFlags slotshim_PyType_GetFlags
#  undef PyUnicode_AsUTF8
#  define PyUnicode_AsUTF8 slotshim_PyUnicode_AsUTF8
#  undef PyUnicode_FromKindAndData
#  define PyUnicode_FromKindAndData slotshim_PyUnicode_FromKindAndData
#  undef PyUnicode_New
#  define PyUnicode_New slotshim_PyUnicode_New
#  undef PyUnicode_CopyCharacters
#  define PyUnicode_CopyCharacters slotshim_PyUnicode_CopyCharacters
#  undef PyUnicode_Fill
#  define PyUnicode_Fill slotshim_PyUnicode_Fill
#  undef PyModule_Create2
#  define PyModule_Create2 slotshim_PyModule_Create2
#  undef Py_UNICODE_ISSPACE
#  define Py_UNICODE_ISSPACE slotshim_Py_UNICODE_ISSPACE
#  undef Py_UNICODE_ISLINEBREAK
#  define Py_UNICODE_ISLINEBREAK slotshim_Py_UNICODE_ISLINEBREAK
#  undef Py_UNICODE_IS_SURROGATE
#  define Py_UNICODE_IS_SURROGATE slotshim_Py_UNICODE_IS_SURROGATE
#  undef Py_UNICODE_IS_HIGH_SURROGATE
#  define Py_UNICODE_IS_HIGH_SURROGATE slotshim_Py_UNICODE_IS_HIGH_SURROGATE
#  undef Py_UNICODE_IS_LOW_SURROGATE
#  define Py_UNICODE_IS_LOW_SURROGATE slotshim_Py_UNICODE_IS_LOW_SURROGATE
#  undef Py_UNICODE_HIGH_SURROGATE
#  define Py_UNICODE_HIGH_SURROGATE slotshim_Py_UNICODE_HIGH_SURROGATE
#  undef Py_UNICODE_LOW_SURROGATE
#  define Py_UNICODE_LOW_SURROGATE slotshim_Py_UNICODE_LOW_SURROGATE
#  undef Py_UNICODE_JOIN_SURROGATES
#  define Py_UNICODE_JOIN_SURROGATES slotshim_Py_UNICODE_JOIN_SURROGATES
#  undef Py_UNICODE_ISALPHA
#  define Py_UNICODE_ISALPHA slotshim_Py_UNICODE_ISALPHA
#  undef Py_UNICODE_ISDECIMAL
#  define Py_UNICODE_ISDECIMAL slotshim_Py_UNICODE_ISDECIMAL
#  undef Py_UNICODE_ISDIGIT
#  define Py_UNICODE_ISDIGIT slotshim_Py_UNICODE_ISDIGIT
#  undef Py_UNICODE_ISNUMERIC
#  define Py_UNICODE_ISNUMERIC slotshim_Py_UNICODE_ISNUMERIC
#  undef Py_UNICODE_ISLOWER
#  define Py_UNICODE_ISLOWER slotshim_Py_UNICODE_ISLOWER
#  undef Py_UNICODE_ISUPPER
#  define Py_UNICODE_ISUPPER slotshim_Py_UNICODE_ISUPPER
#  undef Py_UNICODE_ISPRINTABLE
#  define Py_UNICODE_ISPRINTABLE slotshim_Py_UNICODE_ISPRINTABLE
#  undef Py_UNICODE_TODECIMAL
#  define Py_UNICODE_TODECIMAL slotshim_Py_UNICODE_TODECIMAL
#  undef Py_UNICODE_TOLOWER
#  define Py_UNICODE_TOLOWER slotshim_Py_UNICODE_TOLOWER
#  undef Py_UNICODE_TOUPPER
#  define Py_UNICODE_TOUPPER slotshim_Py_UNICODE_TOUPPER
#  undef Py_UNICODE_ISALNUM
#  define Py_UNICODE_ISALNUM slotshim_Py_UNICODE_ISALNUM
#  undef _PyUnicodeWriter_Init
#  define _PyUnicodeWriter_Init slotshim__PyUnicodeWriter_Init
#  undef _PyUnicodeWriter_Dealloc
#  define _PyUnicodeWriter_Dealloc slotshim__PyUnicodeWriter_Dealloc
#  undef _PyUnicodeWriter_Finish
#  define _PyUnicodeWriter_Finish slotshim__PyUnicodeWriter_Finish
#  undef _PyUnicodeWriter_WriteChar
#  define _PyUnicodeWriter_WriteChar slotshim__PyUnicodeWriter_WriteChar
#  undef _PyUnicodeWriter_WriteStr
#  define _PyUnicodeWriter_WriteStr slotshim__PyUnicodeWriter_WriteStr
#  undef _PyUnicodeWriter_WriteASCIIString
#  define _PyUnicodeWriter_WriteASCIIString slotshim__PyUnicodeWriter_WriteASCIIString
#  undef PyLong_FromUnicodeObject
#  define PyLong_FromUnicodeObject slotshim_PyLong_FromUnicodeObject
#  undef _PyLong_FromByteArray
#  define _PyLong_FromByteArray slotshim__PyLong_FromByteArray
#  undef PyDict_SetDefault
#  define PyDict_SetDefault slotshim_PyDict_SetDefault
#  undef PyObject_LengthHint
#  define PyObject_LengthHint slotshim_PyObject_LengthHint
#  undef PyMethod_Function
#  define PyMethod_Function slotshim_PyMethod_Function
#  undef PyMethod_Self
#  define PyMethod_Self slotshim_PyMethod_Self
#  undef PyObject_Print
#  define PyObject_Print slotshim_PyObject_Print
#  undef PyMethod_New
#  define PyMethod_New slotshim_PyMethod_New
#  undef PySequence_Fast_ITEMS
#  define PySequence_Fast_ITEMS SLOTSHIM_MISSING(PySequence_Fast_ITEMS, "slotshim lacks PySequence_Fast_ITEMS: The stable ABI has no pointer to the items; use PySequence_Fast_GET_ITEM for each.")
#  undef _PyObject_GetDictPtr
#  define _PyObject_GetDictPtr SLOTSHIM_MISSING(_PyObject_GetDictPtr, "slotshim lacks _PyObject_GetDictPtr: A later CPython may keep no such pointer. Use `PyObject_GenericGetDict` and `PyObject_GenericSetDict`.")
#  undef _PyLong_AsByteArray
#  define _PyLong_AsByteArray SLOTSHIM_MISSING(_PyLong_AsByteArray, "slotshim lacks _PyLong_AsByteArray: Its parameters differ by version; use PyLong_AsNativeBytes.")
#endif

#if SLOTSHIM_NEEDED(9, 99)
#  undef PyObject_CallMethodNoArgs
#  define PyObject_CallMethodNoArgs slotshim_PyObject_CallMethodNoArgs
#  undef PyObject_CallMethodOneArg
#  define PyObject_CallMethodOneArg slotshim_PyObject_CallMethodOneArg
#endif

#if SLOTSHIM_NEEDED(12, 99)
#  undef PyType_GetDict
#  define PyType_GetDict slotshim_PyType_GetDict
#endif

#if SLOTSHIM_NEEDED(13, 99)
#  undef _PyBytes_Resize
#  define _PyBytes_Resize slotshim__PyBytes_Resize
#  undef Py_HashPointer
#  define Py_HashPointer SLOTSHIM_SHARED_IN_FULL(Py_HashPointer)
#  undef PyObject_GenericHash
#  define PyObject_GenericHash SLOTSHIM_SHARED_IN_FULL(PyObject_GenericHash)
#  undef PyDict_Pop
#  define PyDict_Pop SLOTSHIM_SHARED_IN_FULL(PyDict_Pop)
#  undef PyDict_PopString
#  define PyDict_PopString SLOTSHIM_SHARED_IN_FULL(PyDict_PopString)
#  undef PyDict_ContainsString
#  define PyDict_ContainsString SLOTSHIM_SHARED_IN_FULL(PyDict_ContainsString)
#  undef PyList_Clear
#  define PyList_Clear SLOTSHIM_SHARED_IN_FULL(PyList_Clear)
#  undef PyList_Extend
#  define PyList_Extend SLOTSHIM_SHARED_IN_FULL(PyList_Extend)
#  undef PyErr_FormatUnraisable
#  define PyErr_FormatUnraisable slotshim_PyErr_FormatUnraisable
#  undef _Py_atomic_load_uint32_relaxed
#  define _Py_atomic_load_uint32_relaxed slotshim__Py_atomic_load_uint32_relaxed
#  undef _Py_atomic_or_uint32
#  define _Py_atomic_or_uint32 slotshim__Py_atomic_or_uint32
#  undef PyMutex_Lock
#  define PyMutex_Lock slotshim_PyMutex_Lock
#  undef PyMutex_Unlock
#  define PyMutex_Unlock slotshim_PyMutex_Unlock
#endif

#if SLOTSHIM_NEEDED(14, 99)
#  undef PyUnstable_Object_IsUniquelyReferenced
#  define PyUnstable_Object_IsUniquelyReferenced SLOTSHIM_SHARED_IN_FULL(PyUnstable_Object_IsUniquelyReferenced)
#  undef PyUnicodeWriter_Create
#  define PyUnicodeWriter_Create SLOTSHIM_YIELDED(PyUnicodeWriter_Create)
#  undef PyUnicodeWriter_Discard
#  define PyUnicodeWriter_Discard SLOTSHIM_YIELDED(PyUnicodeWriter_Discard)
#  undef PyUnicodeWriter_Finish
#  define PyUnicodeWriter_Finish SLOTSHIM_YIELDED(PyUnicodeWriter_Finish)
#  undef PyUnicodeWriter_WriteChar
#  define PyUnicodeWriter_WriteChar SLOTSHIM_YIELDED(PyUnicodeWriter_WriteChar)
#  undef PyUnicodeWriter_WriteASCII
#  define PyUnicodeWriter_WriteASCII SLOTSHIM_YIELDED(PyUnicodeWriter_WriteASCII)
#  undef PyUnicodeWriter_WriteUTF8
#  define PyUnicodeWriter_WriteUTF8 SLOTSHIM_YIELDED(PyUnicodeWriter_WriteUTF8)
#  undef PyUnicodeWriter_WriteUCS4
#  define PyUnicodeWriter_WriteUCS4 SLOTSHIM_YIELDED(PyUnicodeWriter_WriteUCS4)
#  undef PyUnicodeWriter_WriteWideChar
#  define PyUnicodeWriter_WriteWideChar SLOTSHIM_YIELDED(PyUnicodeWriter_WriteWideChar)
#  undef PyUnicodeWriter_WriteStr
#  define PyUnicodeWriter_WriteStr SLOTSHIM_YIELDED(PyUnicodeWriter_WriteStr)
#  undef PyUnicodeWriter_WriteSubstring
#  define PyUnicodeWriter_WriteSubstring SLOTSHIM_YIELDED(PyUnicodeWriter_WriteSubstring)
#  undef PyUnicodeWriter_DecodeUTF8Stateful
#  define PyUnicodeWriter_DecodeUTF8Stateful SLOTSHIM_YIELDED(PyUnicodeWriter_DecodeUTF8Stateful)
#  undef PyUnicodeWriter_Format
#  define PyUnicodeWriter_Format SLOTSHIM_YIELDED(PyUnicodeWriter_Format)
#  undef PyUnicodeWriter_WriteRepr
#  define PyUnicodeWriter_WriteRepr SLOTSHIM_YIELDED(PyUnicodeWriter_WriteRepr)
#  undef PyBytes_Join
#  define PyBytes_Join SLOTSHIM_SHARED_IN_FULL(PyBytes_Join)
#  undef Py_HashBuffer
#  define Py_HashBuffer SLOTSHIM_SHARED_IN_FULL(Py_HashBuffer)
#  undef PyLong_GetSign
#  define PyLong_GetSign SLOTSHIM_SHARED_IN_FULL(PyLong_GetSign)
#  undef PyLong_IsPositive
#  define PyLong_IsPositive SLOTSHIM_SHARED_IN_FULL(PyLong_IsPositive)
#  undef PyLong_IsNegative
#  define PyLong_IsNegative SLOTSHIM_SHARED_IN_FULL(PyLong_IsNegative)
#  undef PyLong_IsZero
#  define PyLong_IsZero SLOTSHIM_SHARED_IN_FULL(PyLong_IsZero)
#  undef _PyLong_NumBits
#  define _PyLong_NumBits slotshim__PyLong_NumBits
#  undef PyFloat_Pack2
#  define PyFloat_Pack2 SLOTSHIM_SHARED_IN_FULL(PyFloat_Pack2)
#  undef PyFloat_Pack4
#  define PyFloat_Pack4 SLOTSHIM_SHARED_IN_FULL(PyFloat_Pack4)
#  undef PyFloat_Pack8
#  define PyFloat_Pack8 SLOTSHIM_SHARED_IN_FULL(PyFloat_Pack8)
#  undef PyFloat_Unpack2
#  define PyFloat_Unpack2 SLOTSHIM_SHARED_IN_FULL(PyFloat_Unpack2)
#  undef PyFloat_Unpack4
#  define PyFloat_Unpack4 SLOTSHIM_SHARED_IN_FULL(PyFloat_Unpack4)
#  undef PyFloat_Unpack8
#  define PyFloat_Unpack8 SLOTSHIM_SHARED_IN_FULL(PyFloat_Unpack8)
#  undef PyMutex_IsLocked
#  define PyMutex_IsLocked slotshim_PyMutex_IsLocked
#endif

#if SLOTSHIM_NEEDED(15, 99)
#  undef PyBytesWriter_Create
#  define PyBytesWriter_Create SLOTSHIM_YIELDED(PyBytesWriter_Create)
#  undef PyBytesWriter_Discard
#  define PyBytesWriter_Discard SLOTSHIM_YIELDED(PyBytesWriter_Discard)
#  undef PyBytesWriter_Finish
#  define PyBytesWriter_Finish SLOTSHIM_YIELDED(PyBytesWriter_Finish)
#  undef PyBytesWriter_FinishWithSize
#  define PyBytesWriter_FinishWithSize SLOTSHIM_YIELDED(PyBytesWriter_FinishWithSize)
#  undef PyBytesWriter_FinishWithPointer
#  define PyBytesWriter_FinishWithPointer SLOTSHIM_YIELDED(PyBytesWriter_FinishWithPointer)
#  undef PyBytesWriter_GetData
#  define PyBytesWriter_GetData SLOTSHIM_YIELDED(PyBytesWriter_GetData)
#  undef PyBytesWriter_GetSize
#  define PyBytesWriter_GetSize SLOTSHIM_YIELDED(PyBytesWriter_GetSize)
#  undef PyBytesWriter_Resize
#  define PyBytesWriter_Resize SLOTSHIM_YIELDED(PyBytesWriter_Resize)
#  undef PyBytesWriter_Grow
#  define PyBytesWriter_Grow SLOTSHIM_YIELDED(PyBytesWriter_Grow)
#  undef PyBytesWriter_GrowAndUpdatePointer
#  define PyBytesWriter_GrowAndUpdatePointer SLOTSHIM_YIELDED(PyBytesWriter_GrowAndUpdatePointer)
#  undef PyBytesWriter_WriteBytes
#  define PyBytesWriter_WriteBytes SLOTSHIM_YIELDED(PyBytesWriter_WriteBytes)
#  undef PyBytesWriter_Format
#  define PyBytesWriter_Format SLOTSHIM_YIELDED(PyBytesWriter_Format)
#  undef PyTuple_FromArray
#  define PyTuple_FromArray SLOTSHIM_SHARED_IN_FULL(PyTuple_FromArray)
#endif

#if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#define SLOTSHIM_SHARED_IN_FULL(name) SLOTSHIM_SHARED(name)

#if SLOTSHIM_NEEDED(13, 99)
SLOTSHIM_SHARE(Py_hash_t, Py_HashPointer, (const void *pointer), return slotshim_Py_HashPointer(pointer))
#  define slotshim_shared_Py_HashPointer(...) SLOTSHIM_SPARE(Py_HashPointer)(__VA_ARGS__)
SLOTSHIM_SHARE(Py_hash_t, PyObject_GenericHash, (PyObject *obj), return slotshim_PyObject_GenericHash(obj))
#  define slotshim_shared_PyObject_GenericHash(...) SLOTSHIM_SPARE(PyObject_GenericHash)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyDict_Pop, (PyObject *dict, PyObject *key, PyObject **result), return slotshim_PyDict_Pop(dict, key, result))
#  define slotshim_shared_PyDict_Pop(...) SLOTSHIM_SPARE(PyDict_Pop)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyDict_PopString, (PyObject *dict, const char *key, PyObject **result), return slotshim_PyDict_PopString(dict, key, result))
#  define slotshim_shared_PyDict_PopString(...) SLOTSHIM_SPARE(PyDict_PopString)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyDict_ContainsString, (PyObject *dict, const char *key), return slotshim_PyDict_ContainsString(dict, key))
#  define slotshim_shared_PyDict_ContainsString(...) SLOTSHIM_SPARE(PyDict_ContainsString)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyList_Clear, (PyObject *list), return slotshim_PyList_Clear(list))
#  define slotshim_shared_PyList_Clear(...) SLOTSHIM_SPARE(PyList_Clear)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyList_Extend, (PyObject *list, PyObject *iterable), return slotshim_PyList_Extend(list, iterable))
#  define slotshim_shared_PyList_Extend(...) SLOTSHIM_SPARE(PyList_Extend)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(14, 99)
SLOTSHIM_SHARE(int, PyUnstable_Object_IsUniquelyReferenced, (PyObject *obj), return slotshim_PyUnstable_Object_IsUniquelyReferenced(obj))
#  define slotshim_shared_PyUnstable_Object_IsUniquelyReferenced(...) SLOTSHIM_SPARE(PyUnstable_Object_IsUniquelyReferenced)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyBytes_Join, (PyObject *separator, PyObject *iterable), return slotshim_PyBytes_Join(separator, iterable))
#  define slotshim_shared_PyBytes_Join(...) SLOTSHIM_SPARE(PyBytes_Join)(__VA_ARGS__)
SLOTSHIM_SHARE(Py_hash_t, Py_HashBuffer, (const void *data, Py_ssize_t size), return slotshim_Py_HashBuffer(data, size))
#  define slotshim_shared_Py_HashBuffer(...) SLOTSHIM_SPARE(Py_HashBuffer)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_GetSign, (PyObject *obj, int *sign), return slotshim_PyLong_GetSign(obj, sign))
#  define slotshim_shared_PyLong_GetSign(...) SLOTSHIM_SPARE(PyLong_GetSign)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_IsPositive, (PyObject *obj), return slotshim_PyLong_IsPositive(obj))
#  define slotshim_shared_PyLong_IsPositive(...) SLOTSHIM_SPARE(PyLong_IsPositive)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_IsNegative, (PyObject *obj), return slotshim_PyLong_IsNegative(obj))
#  define slotshim_shared_PyLong_IsNegative(...) SLOTSHIM_SPARE(PyLong_IsNegative)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_IsZero, (PyObject *obj), return slotshim_PyLong_IsZero(obj))
#  define slotshim_shared_PyLong_IsZero(...) SLOTSHIM_SPARE(PyLong_IsZero)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyFloat_Pack2, (double value, char *bytes, int little_endian), return slotshim_PyFloat_Pack2(value, bytes, little_endian))
#  define slotshim_shared_PyFloat_Pack2(...) SLOTSHIM_SPARE(PyFloat_Pack2)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyFloat_Pack4, (double value, char *bytes, int little_endian), return slotshim_PyFloat_Pack4(value, bytes, little_endian))
#  define slotshim_shared_PyFloat_Pack4(...) SLOTSHIM_SPARE(PyFloat_Pack4)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyFloat_Pack8, (double value, char *bytes, int little_endian), return slotshim_PyFloat_Pack8(value, bytes, little_endian))
#  define slotshim_shared_PyFloat_Pack8(...) SLOTSHIM_SPARE(PyFloat_Pack8)(__VA_ARGS__)
SLOTSHIM_SHARE(double, PyFloat_Unpack2, (const char *bytes, int little_endian), return slotshim_PyFloat_Unpack2(bytes, little_endian))
#  define slotshim_shared_PyFloat_Unpack2(...) SLOTSHIM_SPARE(PyFloat_Unpack2)(__VA_ARGS__)
SLOTSHIM_SHARE(double, PyFloat_Unpack4, (const char *bytes, int little_endian), return slotshim_PyFloat_Unpack4(bytes, little_endian))
#  define slotshim_shared_PyFloat_Unpack4(...) SLOTSHIM_SPARE(PyFloat_Unpack4)(__VA_ARGS__)
SLOTSHIM_SHARE(double, PyFloat_Unpack8, (const char *bytes, int little_endian), return slotshim_PyFloat_Unpack8(bytes, little_endian))
#  define slotshim_shared_PyFloat_Unpack8(...) SLOTSHIM_SPARE(PyFloat_Unpack8)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(15, 99)
SLOTSHIM_SHARE(PyObject *, PyTuple_FromArray, (PyObject *const *items, Py_ssize_t size), return slotshim_PyTuple_FromArray(items, size))
#  define slotshim_shared_PyTuple_FromArray(...) SLOTSHIM_SPARE(PyTuple_FromArray)(__VA_ARGS__)
#endif

#else
#define SLOTSHIM_SHARED_IN_FULL(name) slotshim_##name
#endif

#if !defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)

#if SLOTSHIM_NEEDED(13, 99)
#  undef Py_HashPointer
#  define Py_HashPointer SLOTSHIM_SHARED(Py_HashPointer)
#  undef PyObject_GenericHash
#  define PyObject_GenericHash SLOTSHIM_SHARED(PyObject_GenericHash)
#  undef PyDict_Pop
#  define PyDict_Pop SLOTSHIM_SHARED(PyDict_Pop)
#  undef PyDict_PopString
#  define PyDict_PopString SLOTSHIM_SHARED(PyDict_PopString)
#  undef PyDict_ContainsString
#  define PyDict_ContainsString SLOTSHIM_SHARED(PyDict_ContainsString)
#  undef PyList_Clear
#  define PyList_Clear SLOTSHIM_SHARED(PyList_Clear)
#  undef PyList_Extend
#  define PyList_Extend SLOTSHIM_SHARED(PyList_Extend)
#endif

#if SLOTSHIM_NEEDED(14, 99)
#  undef PyUnstable_Object_IsUniquelyReferenced
#  define PyUnstable_Object_IsUniquelyReferenced SLOTSHIM_SHARED(PyUnstable_Object_IsUniquelyReferenced)
#  undef PyBytes_Join
#  define PyBytes_Join SLOTSHIM_SHARED(PyBytes_Join)
#  undef Py_HashBuffer
#  define Py_HashBuffer SLOTSHIM_SHARED(Py_HashBuffer)
#  undef PyLong_GetSign
#  define PyLong_GetSign SLOTSHIM_SHARED(PyLong_GetSign)
#  undef PyLong_IsPositive
#  define PyLong_IsPositive SLOTSHIM_SHARED(PyLong_IsPositive)
#  undef PyLong_IsNegative
#  define PyLong_IsNegative SLOTSHIM_SHARED(PyLong_IsNegative)
#  undef PyLong_IsZero
#  define PyLong_IsZero SLOTSHIM_SHARED(PyLong_IsZero)
#  undef PyFloat_Pack2
#  define PyFloat_Pack2 SLOTSHIM_SHARED(PyFloat_Pack2)
#  undef PyFloat_Pack4
#  define PyFloat_Pack4 SLOTSHIM_SHARED(PyFloat_Pack4)
#  undef PyFloat_Pack8
#  define PyFloat_Pack8 SLOTSHIM_SHARED(PyFloat_Pack8)
#  undef PyFloat_Unpack2
#  define PyFloat_Unpack2 SLOTSHIM_SHARED(PyFloat_Unpack2)
#  undef PyFloat_Unpack4
#  define PyFloat_Unpack4 SLOTSHIM_SHARED(PyFloat_Unpack4)
#  undef PyFloat_Unpack8
#  define PyFloat_Unpack8 SLOTSHIM_SHARED(PyFloat_Unpack8)
#endif

#if SLOTSHIM_NEEDED(15, 99)
#  undef PyTuple_FromArray
#  define PyTuple_FromArray SLOTSHIM_SHARED(PyTuple_FromArray)
#endif

#endif

#endif
