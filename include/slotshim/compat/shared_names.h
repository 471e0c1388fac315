/* With gcc and clang, lets pythoncapi_compat.h come later. slotshim_compat.h includes this last.
 *
 * The method is that of ../spare_names.h. From the start of the other header, the first
 * `name(...)` is either its definition or, if this copy has none, a call. So it becomes
 * `slotshim_spare_name(...)`, which can be both defined and called. Every other one, and every
 * address, is slotshim's.
 */
#ifndef SLOTSHIM_COMPAT_SHARED_NAMES_H
#define SLOTSHIM_COMPAT_SHARED_NAMES_H

/* This file is made of compiler extensions, so the warnings about them say nothing. */
#pragma GCC system_header

/* gcc warns when a replaceable function calls a static one, unless the callee's name is spelled in
 * this file. So the call goes through `slotshim_shared_name`. */
#define SLOTSHIM_DEFAULT_FOR(result, name, parameters, arguments)                     \
    SLOTSHIM_SAVE(SLOTSHIM_QUOTE(slotshim_##name))                                    \
    static inline result slotshim_shared_##name parameters { return name arguments; } \
    SLOTSHIM_REPLACEABLE(                                                             \
        result slotshim_spare_##name parameters { return slotshim_shared_##name arguments; })

SLOTSHIM_DEFAULT_FOR(int, PyDict_GetItemRef, (PyObject *a, PyObject *b, PyObject **c), (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyDict_GetItemStringRef, (PyObject *a, const char *b, PyObject **c),
                     (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyDict_SetDefaultRef,
                     (PyObject *a, PyObject *b, PyObject *c, PyObject **d), (a, b, c, d))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyEval_GetFrameBuiltins, (void), ())
SLOTSHIM_DEFAULT_FOR(PyObject *, PyEval_GetFrameGlobals, (void), ())
SLOTSHIM_DEFAULT_FOR(PyObject *, PyEval_GetFrameLocals, (void), ())
SLOTSHIM_DEFAULT_FOR(PyObject *, PyImport_AddModuleRef, (const char *a), (a))
SLOTSHIM_DEFAULT_FOR(PyInterpreterState *, PyInterpreterState_Get, (void), ())
SLOTSHIM_DEFAULT_FOR(int, PyIter_NextItem, (PyObject *a, PyObject **b), (a, b))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyList_GetItemRef, (PyObject *a, Py_ssize_t b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyLong_AsInt, (PyObject *a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyLong_AsInt32, (PyObject *a, int32_t *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyLong_AsInt64, (PyObject *a, int64_t *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyLong_AsUInt32, (PyObject *a, uint32_t *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyLong_AsUInt64, (PyObject *a, uint64_t *b), (a, b))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyLong_FromInt32, (int32_t a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyLong_FromInt64, (int64_t a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyLong_FromUInt32, (uint32_t a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyLong_FromUInt64, (uint64_t a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyMapping_GetOptionalItem, (PyObject *a, PyObject *b, PyObject **c),
                     (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyMapping_GetOptionalItemString,
                     (PyObject *a, const char *b, PyObject **c), (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyMapping_HasKeyStringWithError, (PyObject *a, const char *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyMapping_HasKeyWithError, (PyObject *a, PyObject *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyObject_GC_IsFinalized, (PyObject *a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyObject_GC_IsTracked, (PyObject *a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyObject_GetOptionalAttr, (PyObject *a, PyObject *b, PyObject **c),
                     (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyObject_GetOptionalAttrString,
                     (PyObject *a, const char *b, PyObject **c), (a, b, c))
SLOTSHIM_DEFAULT_FOR(int, PyObject_HasAttrStringWithError, (PyObject *a, const char *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyObject_HasAttrWithError, (PyObject *a, PyObject *b), (a, b))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyObject_Vectorcall,
                     (PyObject *a, PyObject *const *b, size_t c, PyObject *d), (a, b, c, d))
SLOTSHIM_DEFAULT_FOR(PyObject *, PySys_GetAttr, (PyObject *a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PySys_GetAttrString, (const char *a), (a))
SLOTSHIM_DEFAULT_FOR(int, PySys_GetOptionalAttr, (PyObject *a, PyObject **b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PySys_GetOptionalAttrString, (const char *a, PyObject **b), (a, b))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyType_GetFullyQualifiedName, (PyTypeObject *a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyType_GetModuleName, (PyTypeObject *a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyType_GetName, (PyTypeObject *a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, PyType_GetQualName, (PyTypeObject *a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyUnicode_Equal, (PyObject *a, PyObject *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyUnicode_EqualToUTF8, (PyObject *a, const char *b), (a, b))
SLOTSHIM_DEFAULT_FOR(int, PyUnicode_EqualToUTF8AndSize, (PyObject *a, const char *b, Py_ssize_t c),
                     (a, b, c))
SLOTSHIM_DEFAULT_FOR(Py_ssize_t, PyVectorcall_NARGS, (size_t a), (a))
SLOTSHIM_DEFAULT_FOR(int, PyWeakref_GetRef, (PyObject *a, PyObject **b), (a, b))
SLOTSHIM_DEFAULT_FOR(PyObject *, Py_GetConstant, (unsigned int a), (a))
SLOTSHIM_DEFAULT_FOR(PyObject *, Py_GetConstantBorrowed, (unsigned int a), (a))
SLOTSHIM_DEFAULT_FOR(int, Py_IsFinalizing, (void), ())

/* The other header's include guard chooses between the last two of these macros. The second one
 * withdraws the macro `slotshim_name`, which leaves the function. */
#define SLOTSHIM_CALL(name) \
    SLOTSHIM_PASTE(SLOTSHIM_CALL_, PYTHONCAPI_COMPAT)(slotshim_##name, slotshim_spare_##name)
#define SLOTSHIM_CALL_PYTHONCAPI_COMPAT(ours, spare) ours
#define SLOTSHIM_CALL_(ours, spare) SLOTSHIM_RESTORE(#ours) spare

#define slotshim_PyDict_GetItemRef(...) SLOTSHIM_CALL(PyDict_GetItemRef)(__VA_ARGS__)
#define slotshim_PyDict_GetItemStringRef(...) SLOTSHIM_CALL(PyDict_GetItemStringRef)(__VA_ARGS__)
#define slotshim_PyDict_SetDefaultRef(...) SLOTSHIM_CALL(PyDict_SetDefaultRef)(__VA_ARGS__)
#define slotshim_PyEval_GetFrameBuiltins(...) SLOTSHIM_CALL(PyEval_GetFrameBuiltins)(__VA_ARGS__)
#define slotshim_PyEval_GetFrameGlobals(...) SLOTSHIM_CALL(PyEval_GetFrameGlobals)(__VA_ARGS__)
#define slotshim_PyEval_GetFrameLocals(...) SLOTSHIM_CALL(PyEval_GetFrameLocals)(__VA_ARGS__)
#define slotshim_PyImport_AddModuleRef(...) SLOTSHIM_CALL(PyImport_AddModuleRef)(__VA_ARGS__)
#define slotshim_PyInterpreterState_Get(...) SLOTSHIM_CALL(PyInterpreterState_Get)(__VA_ARGS__)
#define slotshim_PyIter_NextItem(...) SLOTSHIM_CALL(PyIter_NextItem)(__VA_ARGS__)
#define slotshim_PyList_GetItemRef(...) SLOTSHIM_CALL(PyList_GetItemRef)(__VA_ARGS__)
#define slotshim_PyLong_AsInt(...) SLOTSHIM_CALL(PyLong_AsInt)(__VA_ARGS__)
#define slotshim_PyLong_AsInt32(...) SLOTSHIM_CALL(PyLong_AsInt32)(__VA_ARGS__)
#define slotshim_PyLong_AsInt64(...) SLOTSHIM_CALL(PyLong_AsInt64)(__VA_ARGS__)
#define slotshim_PyLong_AsUInt32(...) SLOTSHIM_CALL(PyLong_AsUInt32)(__VA_ARGS__)
#define slotshim_PyLong_AsUInt64(...) SLOTSHIM_CALL(PyLong_AsUInt64)(__VA_ARGS__)
#define slotshim_PyLong_FromInt32(...) SLOTSHIM_CALL(PyLong_FromInt32)(__VA_ARGS__)
#define slotshim_PyLong_FromInt64(...) SLOTSHIM_CALL(PyLong_FromInt64)(__VA_ARGS__)
#define slotshim_PyLong_FromUInt32(...) SLOTSHIM_CALL(PyLong_FromUInt32)(__VA_ARGS__)
#define slotshim_PyLong_FromUInt64(...) SLOTSHIM_CALL(PyLong_FromUInt64)(__VA_ARGS__)
#define slotshim_PyMapping_GetOptionalItem(...) \
    SLOTSHIM_CALL(PyMapping_GetOptionalItem)(__VA_ARGS__)
#define slotshim_PyMapping_GetOptionalItemString(...) \
    SLOTSHIM_CALL(PyMapping_GetOptionalItemString)(__VA_ARGS__)
#define slotshim_PyMapping_HasKeyStringWithError(...) \
    SLOTSHIM_CALL(PyMapping_HasKeyStringWithError)(__VA_ARGS__)
#define slotshim_PyMapping_HasKeyWithError(...) \
    SLOTSHIM_CALL(PyMapping_HasKeyWithError)(__VA_ARGS__)
#define slotshim_PyObject_GC_IsFinalized(...) SLOTSHIM_CALL(PyObject_GC_IsFinalized)(__VA_ARGS__)
#define slotshim_PyObject_GC_IsTracked(...) SLOTSHIM_CALL(PyObject_GC_IsTracked)(__VA_ARGS__)
#define slotshim_PyObject_GetOptionalAttr(...) SLOTSHIM_CALL(PyObject_GetOptionalAttr)(__VA_ARGS__)
#define slotshim_PyObject_GetOptionalAttrString(...) \
    SLOTSHIM_CALL(PyObject_GetOptionalAttrString)(__VA_ARGS__)
#define slotshim_PyObject_HasAttrStringWithError(...) \
    SLOTSHIM_CALL(PyObject_HasAttrStringWithError)(__VA_ARGS__)
#define slotshim_PyObject_HasAttrWithError(...) \
    SLOTSHIM_CALL(PyObject_HasAttrWithError)(__VA_ARGS__)
#define slotshim_PyObject_Vectorcall(...) SLOTSHIM_CALL(PyObject_Vectorcall)(__VA_ARGS__)
#define slotshim_PySys_GetAttr(...) SLOTSHIM_CALL(PySys_GetAttr)(__VA_ARGS__)
#define slotshim_PySys_GetAttrString(...) SLOTSHIM_CALL(PySys_GetAttrString)(__VA_ARGS__)
#define slotshim_PySys_GetOptionalAttr(...) SLOTSHIM_CALL(PySys_GetOptionalAttr)(__VA_ARGS__)
#define slotshim_PySys_GetOptionalAttrString(...) \
    SLOTSHIM_CALL(PySys_GetOptionalAttrString)(__VA_ARGS__)
#define slotshim_PyType_GetFullyQualifiedName(...) \
    SLOTSHIM_CALL(PyType_GetFullyQualifiedName)(__VA_ARGS__)
#define slotshim_PyType_GetModuleName(...) SLOTSHIM_CALL(PyType_GetModuleName)(__VA_ARGS__)
#define slotshim_PyType_GetName(...) SLOTSHIM_CALL(PyType_GetName)(__VA_ARGS__)
#define slotshim_PyType_GetQualName(...) SLOTSHIM_CALL(PyType_GetQualName)(__VA_ARGS__)
#define slotshim_PyUnicode_Equal(...) SLOTSHIM_CALL(PyUnicode_Equal)(__VA_ARGS__)
#define slotshim_PyUnicode_EqualToUTF8(...) SLOTSHIM_CALL(PyUnicode_EqualToUTF8)(__VA_ARGS__)
#define slotshim_PyUnicode_EqualToUTF8AndSize(...) \
    SLOTSHIM_CALL(PyUnicode_EqualToUTF8AndSize)(__VA_ARGS__)
#define slotshim_PyVectorcall_NARGS(...) SLOTSHIM_CALL(PyVectorcall_NARGS)(__VA_ARGS__)
#define slotshim_PyWeakref_GetRef(...) SLOTSHIM_CALL(PyWeakref_GetRef)(__VA_ARGS__)
#define slotshim_Py_GetConstant(...) SLOTSHIM_CALL(Py_GetConstant)(__VA_ARGS__)
#define slotshim_Py_GetConstantBorrowed(...) SLOTSHIM_CALL(Py_GetConstantBorrowed)(__VA_ARGS__)
#define slotshim_Py_IsFinalizing(...) SLOTSHIM_CALL(Py_IsFinalizing)(__VA_ARGS__)

/* Some copies also define the structs for an integer's digits, and a struct cannot be defined
 * twice. Such a copy has the function _PyLong_SetSignAndDigitCount just before them. From there on,
 * the structs and the functions that take them are its own. */
#if !defined(Py_LIMITED_API) && PY_VERSION_HEX < 0x030E0000
#  define SLOTSHIM_DIGITS(name) name
#  pragma push_macro("SLOTSHIM_DIGITS")
#  undef SLOTSHIM_DIGITS
#  define SLOTSHIM_DIGITS(name) slotshim_##name

#  define _PyLong_SetSignAndDigitCount \
      SLOTSHIM_PASTE(SLOTSHIM_YIELD_, PYTHONCAPI_COMPAT) _PyLong_SetSignAndDigitCount
#  define SLOTSHIM_YIELD_PYTHONCAPI_COMPAT
#  define SLOTSHIM_YIELD_ SLOTSHIM_RESTORE("SLOTSHIM_DIGITS")

#  undef PyLongLayout
#  define PyLongLayout SLOTSHIM_DIGITS(PyLongLayout)
#  undef PyLongExport
#  define PyLongExport SLOTSHIM_DIGITS(PyLongExport)
#  undef PyLongWriter
#  define PyLongWriter SLOTSHIM_DIGITS(PyLongWriter)
#  undef PyLong_GetNativeLayout
#  define PyLong_GetNativeLayout SLOTSHIM_DIGITS(PyLong_GetNativeLayout)
#  undef PyLong_Export
#  define PyLong_Export SLOTSHIM_DIGITS(PyLong_Export)
#  undef PyLong_FreeExport
#  define PyLong_FreeExport SLOTSHIM_DIGITS(PyLong_FreeExport)
#  undef PyLongWriter_Create
#  define PyLongWriter_Create SLOTSHIM_DIGITS(PyLongWriter_Create)
#  undef PyLongWriter_Discard
#  define PyLongWriter_Discard SLOTSHIM_DIGITS(PyLongWriter_Discard)
#  undef PyLongWriter_Finish
#  define PyLongWriter_Finish SLOTSHIM_DIGITS(PyLongWriter_Finish)
#endif

#endif
