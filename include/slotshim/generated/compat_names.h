/* Maps the names of slotshim_compat.h. Generated from api/names.txt; do not edit. */
#ifndef SLOTSHIM_GENERATED_COMPAT_NAMES_H
#define SLOTSHIM_GENERATED_COMPAT_NAMES_H

#include "../interop/functions.h"

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#if SLOTSHIM_NEEDED(8, 10)
#  undef PyObject_GenericGetDict
#  define PyObject_GenericGetDict slotshim_PyObject_GenericGetDict
#  undef PyUnicode_AsUTF8AndSize
#  define PyUnicode_AsUTF8AndSize slotshim_PyUnicode_AsUTF8AndSize
#  undef PyFrame_GetLineNumber
#  define PyFrame_GetLineNumber slotshim_PyFrame_GetLineNumber
#  undef Py_FileSystemDefaultEncodeErrors
#  define Py_FileSystemDefaultEncodeErrors SLOTSHIM_MISSING(Py_FileSystemDefaultEncodeErrors, "slotshim lacks Py_FileSystemDefaultEncodeErrors: The stable ABI has it only from 3.10.")
#endif

#if SLOTSHIM_NEEDED(8, 11)
#  undef PyObject_GetBuffer
#  define PyObject_GetBuffer slotshim_PyObject_GetBuffer
#  undef PyBuffer_FillInfo
#  define PyBuffer_FillInfo slotshim_PyBuffer_FillInfo
#  undef PyBuffer_Release
#  define PyBuffer_Release slotshim_PyBuffer_Release
#  undef PyObject_CopyData
#  define PyObject_CopyData slotshim_PyObject_CopyData
#  undef PyBuffer_IsContiguous
#  define PyBuffer_IsContiguous slotshim_PyBuffer_IsContiguous
#  undef PyBuffer_FillContiguousStrides
#  define PyBuffer_FillContiguousStrides slotshim_PyBuffer_FillContiguousStrides
#  undef PyStructSequence_UnnamedField
#  define PyStructSequence_UnnamedField SLOTSHIM_MISSING(PyStructSequence_UnnamedField, "slotshim lacks PyStructSequence_UnnamedField: The stable ABI has it only from 3.11.")
#endif

#if SLOTSHIM_NEEDED(8, 12)
#  undef PyVectorcall_Call
#  define PyVectorcall_Call slotshim_PyVectorcall_Call
#  undef PyVectorcall_NARGS
#  define PyVectorcall_NARGS SLOTSHIM_SHARED_IN_COMPAT(PyVectorcall_NARGS)
#endif

#if SLOTSHIM_NEEDED(8, 13)
#  undef PySys_Audit
#  define PySys_Audit slotshim_PySys_Audit
#  undef PyMem_RawMalloc
#  define PyMem_RawMalloc slotshim_PyMem_RawMalloc
#  undef PyMem_RawCalloc
#  define PyMem_RawCalloc slotshim_PyMem_RawCalloc
#  undef PyMem_RawRealloc
#  define PyMem_RawRealloc slotshim_PyMem_RawRealloc
#  undef PyMem_RawFree
#  define PyMem_RawFree slotshim_PyMem_RawFree
#endif

#if SLOTSHIM_NEEDED(8, 15)
#  undef PyObject_CallFinalizerFromDealloc
#  define PyObject_CallFinalizerFromDealloc slotshim_PyObject_CallFinalizerFromDealloc
#endif

#if SLOTSHIM_NEEDED(9, 9)
#  undef Py_GenericAlias
#  define Py_GenericAlias slotshim_Py_GenericAlias
#  undef PyCMethod_New
#  define PyCMethod_New slotshim_PyCMethod_New
#  undef PyCFunction_NewEx
#  define PyCFunction_NewEx slotshim_PyCFunction_NewEx
#  undef PyDescr_NewMethod
#  define PyDescr_NewMethod slotshim_PyDescr_NewMethod
#  undef PyDescr_NewClassMethod
#  define PyDescr_NewClassMethod slotshim_PyDescr_NewClassMethod
#  undef Py_EnterRecursiveCall
#  define Py_EnterRecursiveCall slotshim_Py_EnterRecursiveCall
#  undef Py_LeaveRecursiveCall
#  define Py_LeaveRecursiveCall slotshim_Py_LeaveRecursiveCall
#  undef Py_GenericAliasType
#  define Py_GenericAliasType SLOTSHIM_MISSING(Py_GenericAliasType, "slotshim lacks Py_GenericAliasType: 3.8 has no such class, and reading a variable cannot raise an exception.")
#endif

#if SLOTSHIM_NEEDED(9, 10)
#  undef PyObject_GC_IsTracked
#  define PyObject_GC_IsTracked SLOTSHIM_SHARED_IN_COMPAT(PyObject_GC_IsTracked)
#  undef PyObject_GC_IsFinalized
#  define PyObject_GC_IsFinalized SLOTSHIM_SHARED_IN_COMPAT(PyObject_GC_IsFinalized)
#  undef PyInterpreterState_Get
#  define PyInterpreterState_Get SLOTSHIM_SHARED_IN_COMPAT(PyInterpreterState_Get)
#endif

#if SLOTSHIM_NEEDED(9, 11)
#  undef PyObject_CheckBuffer
#  define PyObject_CheckBuffer slotshim_PyObject_CheckBuffer
#  undef PyBuffer_SizeFromFormat
#  define PyBuffer_SizeFromFormat slotshim_PyBuffer_SizeFromFormat
#endif

#if SLOTSHIM_NEEDED(9, 12)
#  undef PyObject_Vectorcall
#  define PyObject_Vectorcall SLOTSHIM_SHARED_IN_COMPAT(PyObject_Vectorcall)
#  undef PyObject_VectorcallMethod
#  define PyObject_VectorcallMethod slotshim_PyObject_VectorcallMethod
#endif

#if SLOTSHIM_NEEDED(10, 10)
#  undef Py_NewRef
#  define Py_NewRef slotshim_Py_NewRef
#  undef Py_XNewRef
#  define Py_XNewRef slotshim_Py_XNewRef
#  undef Py_Is
#  define Py_Is slotshim_Py_Is
#  undef Py_IsNone
#  define Py_IsNone slotshim_Py_IsNone
#  undef Py_IsTrue
#  define Py_IsTrue slotshim_Py_IsTrue
#  undef Py_IsFalse
#  define Py_IsFalse slotshim_Py_IsFalse
#  undef PyAIter_Check
#  define PyAIter_Check slotshim_PyAIter_Check
#  undef PyObject_GetAIter
#  define PyObject_GetAIter slotshim_PyObject_GetAIter
#  undef PyIter_Send
#  define PyIter_Send slotshim_PyIter_Send
#  undef PyErr_SetInterruptEx
#  define PyErr_SetInterruptEx slotshim_PyErr_SetInterruptEx
#  undef PyExc_EncodingWarning
#  define PyExc_EncodingWarning (slotshim_PyExc_EncodingWarning())
#  undef PyGC_Enable
#  define PyGC_Enable slotshim_PyGC_Enable
#  undef PyGC_Disable
#  define PyGC_Disable slotshim_PyGC_Disable
#  undef PyGC_IsEnabled
#  define PyGC_IsEnabled slotshim_PyGC_IsEnabled
#  undef PyCodec_Unregister
#  define PyCodec_Unregister SLOTSHIM_MISSING(PyCodec_Unregister, "slotshim lacks PyCodec_Unregister: Versions before 3.10 hide the list of search functions.")
#endif

#if SLOTSHIM_NEEDED(11, 11)
#  undef PyType_GetName
#  define PyType_GetName SLOTSHIM_SHARED_IN_COMPAT(PyType_GetName)
#  undef PyType_GetQualName
#  define PyType_GetQualName SLOTSHIM_SHARED_IN_COMPAT(PyType_GetQualName)
#  undef PyBuffer_GetPointer
#  define PyBuffer_GetPointer slotshim_PyBuffer_GetPointer
#  undef PyBuffer_ToContiguous
#  define PyBuffer_ToContiguous slotshim_PyBuffer_ToContiguous
#  undef PyBuffer_FromContiguous
#  define PyBuffer_FromContiguous slotshim_PyBuffer_FromContiguous
#  undef PyMemoryView_FromBuffer
#  define PyMemoryView_FromBuffer slotshim_PyMemoryView_FromBuffer
#  undef PyErr_GetHandledException
#  define PyErr_GetHandledException slotshim_PyErr_GetHandledException
#  undef PyErr_SetHandledException
#  define PyErr_SetHandledException slotshim_PyErr_SetHandledException
#  undef PyExc_BaseExceptionGroup
#  define PyExc_BaseExceptionGroup (slotshim_PyExc_BaseExceptionGroup())
#  undef PyOS_double_to_string
#  define PyOS_double_to_string slotshim_PyOS_double_to_string
#  undef Py_Version
#  define Py_Version (slotshim_Py_Version())
#endif

#if SLOTSHIM_NEEDED(11, 15)
#  undef Py_IS_TYPE
#  define Py_IS_TYPE slotshim_Py_IS_TYPE
#endif

#if SLOTSHIM_NEEDED(12, 12)
#  undef PyErr_GetRaisedException
#  define PyErr_GetRaisedException slotshim_PyErr_GetRaisedException
#  undef PyErr_SetRaisedException
#  define PyErr_SetRaisedException slotshim_PyErr_SetRaisedException
#  undef PyException_GetArgs
#  define PyException_GetArgs slotshim_PyException_GetArgs
#  undef PyException_SetArgs
#  define PyException_SetArgs slotshim_PyException_SetArgs
#  undef PyErr_DisplayException
#  define PyErr_DisplayException slotshim_PyErr_DisplayException
#endif

#if SLOTSHIM_NEEDED(13, 13)
#  undef PyType_GetModuleName
#  define PyType_GetModuleName SLOTSHIM_SHARED_IN_COMPAT(PyType_GetModuleName)
#  undef PyType_GetFullyQualifiedName
#  define PyType_GetFullyQualifiedName SLOTSHIM_SHARED_IN_COMPAT(PyType_GetFullyQualifiedName)
#  undef PyWeakref_GetRef
#  define PyWeakref_GetRef SLOTSHIM_SHARED_IN_COMPAT(PyWeakref_GetRef)
#  undef Py_GetConstant
#  define Py_GetConstant SLOTSHIM_SHARED_IN_COMPAT(Py_GetConstant)
#  undef Py_GetConstantBorrowed
#  define Py_GetConstantBorrowed SLOTSHIM_SHARED_IN_COMPAT(Py_GetConstantBorrowed)
#  undef PyObject_GetOptionalAttr
#  define PyObject_GetOptionalAttr SLOTSHIM_SHARED_IN_COMPAT(PyObject_GetOptionalAttr)
#  undef PyObject_GetOptionalAttrString
#  define PyObject_GetOptionalAttrString SLOTSHIM_SHARED_IN_COMPAT(PyObject_GetOptionalAttrString)
#  undef PyObject_HasAttrWithError
#  define PyObject_HasAttrWithError SLOTSHIM_SHARED_IN_COMPAT(PyObject_HasAttrWithError)
#  undef PyObject_HasAttrStringWithError
#  define PyObject_HasAttrStringWithError SLOTSHIM_SHARED_IN_COMPAT(PyObject_HasAttrStringWithError)
#  undef PyList_GetItemRef
#  define PyList_GetItemRef SLOTSHIM_SHARED_IN_COMPAT(PyList_GetItemRef)
#  undef PyDict_GetItemRef
#  define PyDict_GetItemRef SLOTSHIM_SHARED_IN_COMPAT(PyDict_GetItemRef)
#  undef PyDict_GetItemStringRef
#  define PyDict_GetItemStringRef SLOTSHIM_SHARED_IN_COMPAT(PyDict_GetItemStringRef)
#  undef PyMapping_GetOptionalItem
#  define PyMapping_GetOptionalItem SLOTSHIM_SHARED_IN_COMPAT(PyMapping_GetOptionalItem)
#  undef PyMapping_GetOptionalItemString
#  define PyMapping_GetOptionalItemString SLOTSHIM_SHARED_IN_COMPAT(PyMapping_GetOptionalItemString)
#  undef PyMapping_HasKeyWithError
#  define PyMapping_HasKeyWithError SLOTSHIM_SHARED_IN_COMPAT(PyMapping_HasKeyWithError)
#  undef PyMapping_HasKeyStringWithError
#  define PyMapping_HasKeyStringWithError SLOTSHIM_SHARED_IN_COMPAT(PyMapping_HasKeyStringWithError)
#  undef PyLong_AsInt
#  define PyLong_AsInt SLOTSHIM_SHARED_IN_COMPAT(PyLong_AsInt)
#  undef PyUnicode_EqualToUTF8AndSize
#  define PyUnicode_EqualToUTF8AndSize SLOTSHIM_SHARED_IN_COMPAT(PyUnicode_EqualToUTF8AndSize)
#  undef PyUnicode_EqualToUTF8
#  define PyUnicode_EqualToUTF8 SLOTSHIM_SHARED_IN_COMPAT(PyUnicode_EqualToUTF8)
#  undef Py_IsFinalizing
#  define Py_IsFinalizing SLOTSHIM_SHARED_IN_COMPAT(Py_IsFinalizing)
#  undef PyEval_GetFrameBuiltins
#  define PyEval_GetFrameBuiltins SLOTSHIM_SHARED_IN_COMPAT(PyEval_GetFrameBuiltins)
#  undef PyEval_GetFrameGlobals
#  define PyEval_GetFrameGlobals SLOTSHIM_SHARED_IN_COMPAT(PyEval_GetFrameGlobals)
#  undef PyEval_GetFrameLocals
#  define PyEval_GetFrameLocals SLOTSHIM_SHARED_IN_COMPAT(PyEval_GetFrameLocals)
#  undef PyImport_AddModuleRef
#  define PyImport_AddModuleRef SLOTSHIM_SHARED_IN_COMPAT(PyImport_AddModuleRef)
#  undef PySys_AuditTuple
#  define PySys_AuditTuple slotshim_PySys_AuditTuple
#endif

#if SLOTSHIM_NEEDED(13, 14)
#  undef PyLong_AsNativeBytes
#  define PyLong_AsNativeBytes slotshim_PyLong_AsNativeBytes
#  undef PyLong_FromNativeBytes
#  define PyLong_FromNativeBytes slotshim_PyLong_FromNativeBytes
#  undef PyLong_FromUnsignedNativeBytes
#  define PyLong_FromUnsignedNativeBytes slotshim_PyLong_FromUnsignedNativeBytes
#endif

#if SLOTSHIM_NEEDED(13, 15)
#  undef PyDict_SetDefaultRef
#  define PyDict_SetDefaultRef SLOTSHIM_SHARED_IN_COMPAT(PyDict_SetDefaultRef)
#endif

#if SLOTSHIM_NEEDED(14, 8)
#  undef PyErr_WarnExplicitFormat
#  define PyErr_WarnExplicitFormat slotshim_PyErr_WarnExplicitFormat
#endif

#if SLOTSHIM_NEEDED(14, 14)
#  undef PyType_Freeze
#  define PyType_Freeze slotshim_PyType_Freeze
#  undef PyIter_NextItem
#  define PyIter_NextItem SLOTSHIM_SHARED_IN_COMPAT(PyIter_NextItem)
#  undef PyLong_AsInt32
#  define PyLong_AsInt32 SLOTSHIM_SHARED_IN_COMPAT(PyLong_AsInt32)
#  undef PyLong_AsInt64
#  define PyLong_AsInt64 SLOTSHIM_SHARED_IN_COMPAT(PyLong_AsInt64)
#  undef PyLong_AsUInt32
#  define PyLong_AsUInt32 SLOTSHIM_SHARED_IN_COMPAT(PyLong_AsUInt32)
#  undef PyLong_AsUInt64
#  define PyLong_AsUInt64 SLOTSHIM_SHARED_IN_COMPAT(PyLong_AsUInt64)
#  undef PyLong_FromInt32
#  define PyLong_FromInt32 SLOTSHIM_SHARED_IN_COMPAT(PyLong_FromInt32)
#  undef PyLong_FromInt64
#  define PyLong_FromInt64 SLOTSHIM_SHARED_IN_COMPAT(PyLong_FromInt64)
#  undef PyLong_FromUInt32
#  define PyLong_FromUInt32 SLOTSHIM_SHARED_IN_COMPAT(PyLong_FromUInt32)
#  undef PyLong_FromUInt64
#  define PyLong_FromUInt64 SLOTSHIM_SHARED_IN_COMPAT(PyLong_FromUInt64)
#  undef PyUnicode_Equal
#  define PyUnicode_Equal SLOTSHIM_SHARED_IN_COMPAT(PyUnicode_Equal)
#  undef PyUnicode_FromFormat
#  define PyUnicode_FromFormat slotshim_PyUnicode_FromFormat
#  undef PyUnicode_FromFormatV
#  define PyUnicode_FromFormatV slotshim_PyUnicode_FromFormatV
#  undef PyErr_Format
#  define PyErr_Format slotshim_PyErr_Format
#  undef PyErr_FormatV
#  define PyErr_FormatV slotshim_PyErr_FormatV
#  undef PyErr_WarnFormat
#  define PyErr_WarnFormat slotshim_PyErr_WarnFormat
#  undef PyErr_ResourceWarning
#  define PyErr_ResourceWarning slotshim_PyErr_ResourceWarning
#  undef PySys_FormatStdout
#  define PySys_FormatStdout slotshim_PySys_FormatStdout
#  undef PySys_FormatStderr
#  define PySys_FormatStderr slotshim_PySys_FormatStderr
#endif

#if SLOTSHIM_NEEDED(14, 15)
#  undef PyLong_GetNativeLayout
#  define PyLong_GetNativeLayout slotshim_PyLong_GetNativeLayout
#  undef PyLong_Export
#  define PyLong_Export slotshim_PyLong_Export
#  undef PyLong_FreeExport
#  define PyLong_FreeExport slotshim_PyLong_FreeExport
#  undef PyLongWriter_Create
#  define PyLongWriter_Create slotshim_PyLongWriter_Create
#  undef PyLongWriter_Finish
#  define PyLongWriter_Finish slotshim_PyLongWriter_Finish
#  undef PyLongWriter_Discard
#  define PyLongWriter_Discard slotshim_PyLongWriter_Discard
#endif

#if SLOTSHIM_NEEDED(15, 15)
#  undef PySys_GetOptionalAttr
#  define PySys_GetOptionalAttr SLOTSHIM_SHARED_IN_COMPAT(PySys_GetOptionalAttr)
#  undef PySys_GetOptionalAttrString
#  define PySys_GetOptionalAttrString SLOTSHIM_SHARED_IN_COMPAT(PySys_GetOptionalAttrString)
#  undef PySys_GetAttr
#  define PySys_GetAttr SLOTSHIM_SHARED_IN_COMPAT(PySys_GetAttr)
#  undef PySys_GetAttrString
#  define PySys_GetAttrString SLOTSHIM_SHARED_IN_COMPAT(PySys_GetAttrString)
#  undef PyImport_LazyImportsMode
#  define PyImport_LazyImportsMode SLOTSHIM_MISSING(PyImport_LazyImportsMode, "slotshim lacks PyImport_LazyImportsMode: Versions before 3.15 have no lazy imports.")
#  undef PyImport_LAZY_NORMAL
#  define PyImport_LAZY_NORMAL SLOTSHIM_MISSING(PyImport_LAZY_NORMAL, "slotshim lacks PyImport_LAZY_NORMAL: Versions before 3.15 have no lazy imports.")
#  undef PyImport_LAZY_ALL
#  define PyImport_LAZY_ALL SLOTSHIM_MISSING(PyImport_LAZY_ALL, "slotshim lacks PyImport_LAZY_ALL: Versions before 3.15 have no lazy imports.")
#  undef PyInterpreterGuard
#  define PyInterpreterGuard SLOTSHIM_MISSING(PyInterpreterGuard, "slotshim lacks PyInterpreterGuard: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterGuard_FromCurrent
#  define PyInterpreterGuard_FromCurrent SLOTSHIM_MISSING(PyInterpreterGuard_FromCurrent, "slotshim lacks PyInterpreterGuard_FromCurrent: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterGuard_FromView
#  define PyInterpreterGuard_FromView SLOTSHIM_MISSING(PyInterpreterGuard_FromView, "slotshim lacks PyInterpreterGuard_FromView: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterGuard_Close
#  define PyInterpreterGuard_Close SLOTSHIM_MISSING(PyInterpreterGuard_Close, "slotshim lacks PyInterpreterGuard_Close: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterView
#  define PyInterpreterView SLOTSHIM_MISSING(PyInterpreterView, "slotshim lacks PyInterpreterView: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterView_FromCurrent
#  define PyInterpreterView_FromCurrent SLOTSHIM_MISSING(PyInterpreterView_FromCurrent, "slotshim lacks PyInterpreterView_FromCurrent: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterView_FromMain
#  define PyInterpreterView_FromMain SLOTSHIM_MISSING(PyInterpreterView_FromMain, "slotshim lacks PyInterpreterView_FromMain: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyInterpreterView_Close
#  define PyInterpreterView_Close SLOTSHIM_MISSING(PyInterpreterView_Close, "slotshim lacks PyInterpreterView_Close: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyThreadStateToken
#  define PyThreadStateToken SLOTSHIM_MISSING(PyThreadStateToken, "slotshim lacks PyThreadStateToken: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyThreadState_Ensure
#  define PyThreadState_Ensure SLOTSHIM_MISSING(PyThreadState_Ensure, "slotshim lacks PyThreadState_Ensure: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyThreadState_EnsureFromView
#  define PyThreadState_EnsureFromView SLOTSHIM_MISSING(PyThreadState_EnsureFromView, "slotshim lacks PyThreadState_EnsureFromView: Versions before 3.15 cannot delay finalization for a guard.")
#  undef PyThreadState_Release
#  define PyThreadState_Release SLOTSHIM_MISSING(PyThreadState_Release, "slotshim lacks PyThreadState_Release: Versions before 3.15 cannot delay finalization for a guard.")
#endif

#if defined(__GNUC__) && !defined(PYTHONCAPI_COMPAT)
#define SLOTSHIM_SHARED_IN_COMPAT(name) SLOTSHIM_SHARED(name)

#if SLOTSHIM_NEEDED(8, 12)
SLOTSHIM_SHARE(Py_ssize_t, PyVectorcall_NARGS, (size_t nargsf), return slotshim_PyVectorcall_NARGS(nargsf))
#  define slotshim_shared_PyVectorcall_NARGS(...) SLOTSHIM_SPARE(PyVectorcall_NARGS)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(9, 10)
SLOTSHIM_SHARE(int, PyObject_GC_IsTracked, (PyObject *obj), return slotshim_PyObject_GC_IsTracked(obj))
#  define slotshim_shared_PyObject_GC_IsTracked(...) SLOTSHIM_SPARE(PyObject_GC_IsTracked)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyObject_GC_IsFinalized, (PyObject *obj), return slotshim_PyObject_GC_IsFinalized(obj))
#  define slotshim_shared_PyObject_GC_IsFinalized(...) SLOTSHIM_SPARE(PyObject_GC_IsFinalized)(__VA_ARGS__)
SLOTSHIM_SHARE(PyInterpreterState *, PyInterpreterState_Get, (void), return slotshim_PyInterpreterState_Get())
#  define slotshim_shared_PyInterpreterState_Get(...) SLOTSHIM_SPARE(PyInterpreterState_Get)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(9, 12)
SLOTSHIM_SHARE(PyObject *, PyObject_Vectorcall, (PyObject *callable, PyObject *const *args, size_t nargsf, PyObject *kwnames), return slotshim_PyObject_Vectorcall(callable, args, nargsf, kwnames))
#  define slotshim_shared_PyObject_Vectorcall(...) SLOTSHIM_SPARE(PyObject_Vectorcall)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(11, 11)
SLOTSHIM_SHARE(PyObject *, PyType_GetName, (PyTypeObject *cls), return slotshim_PyType_GetName(cls))
#  define slotshim_shared_PyType_GetName(...) SLOTSHIM_SPARE(PyType_GetName)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyType_GetQualName, (PyTypeObject *cls), return slotshim_PyType_GetQualName(cls))
#  define slotshim_shared_PyType_GetQualName(...) SLOTSHIM_SPARE(PyType_GetQualName)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(13, 13)
SLOTSHIM_SHARE(PyObject *, PyType_GetModuleName, (PyTypeObject *cls), return slotshim_PyType_GetModuleName(cls))
#  define slotshim_shared_PyType_GetModuleName(...) SLOTSHIM_SPARE(PyType_GetModuleName)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyType_GetFullyQualifiedName, (PyTypeObject *cls), return slotshim_PyType_GetFullyQualifiedName(cls))
#  define slotshim_shared_PyType_GetFullyQualifiedName(...) SLOTSHIM_SPARE(PyType_GetFullyQualifiedName)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyWeakref_GetRef, (PyObject *reference, PyObject **result), return slotshim_PyWeakref_GetRef(reference, result))
#  define slotshim_shared_PyWeakref_GetRef(...) SLOTSHIM_SPARE(PyWeakref_GetRef)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, Py_GetConstant, (unsigned int constant_id), return slotshim_Py_GetConstant(constant_id))
#  define slotshim_shared_Py_GetConstant(...) SLOTSHIM_SPARE(Py_GetConstant)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, Py_GetConstantBorrowed, (unsigned int constant_id), return slotshim_Py_GetConstantBorrowed(constant_id))
#  define slotshim_shared_Py_GetConstantBorrowed(...) SLOTSHIM_SPARE(Py_GetConstantBorrowed)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyObject_GetOptionalAttr, (PyObject *obj, PyObject *name, PyObject **result), return slotshim_PyObject_GetOptionalAttr(obj, name, result))
#  define slotshim_shared_PyObject_GetOptionalAttr(...) SLOTSHIM_SPARE(PyObject_GetOptionalAttr)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyObject_GetOptionalAttrString, (PyObject *obj, const char *name, PyObject **result), return slotshim_PyObject_GetOptionalAttrString(obj, name, result))
#  define slotshim_shared_PyObject_GetOptionalAttrString(...) SLOTSHIM_SPARE(PyObject_GetOptionalAttrString)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyObject_HasAttrWithError, (PyObject *obj, PyObject *name), return slotshim_PyObject_HasAttrWithError(obj, name))
#  define slotshim_shared_PyObject_HasAttrWithError(...) SLOTSHIM_SPARE(PyObject_HasAttrWithError)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyObject_HasAttrStringWithError, (PyObject *obj, const char *name), return slotshim_PyObject_HasAttrStringWithError(obj, name))
#  define slotshim_shared_PyObject_HasAttrStringWithError(...) SLOTSHIM_SPARE(PyObject_HasAttrStringWithError)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyList_GetItemRef, (PyObject *list, Py_ssize_t index), return slotshim_PyList_GetItemRef(list, index))
#  define slotshim_shared_PyList_GetItemRef(...) SLOTSHIM_SPARE(PyList_GetItemRef)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyDict_GetItemRef, (PyObject *dict, PyObject *key, PyObject **result), return slotshim_PyDict_GetItemRef(dict, key, result))
#  define slotshim_shared_PyDict_GetItemRef(...) SLOTSHIM_SPARE(PyDict_GetItemRef)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyDict_GetItemStringRef, (PyObject *dict, const char *key, PyObject **result), return slotshim_PyDict_GetItemStringRef(dict, key, result))
#  define slotshim_shared_PyDict_GetItemStringRef(...) SLOTSHIM_SPARE(PyDict_GetItemStringRef)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyMapping_GetOptionalItem, (PyObject *obj, PyObject *key, PyObject **result), return slotshim_PyMapping_GetOptionalItem(obj, key, result))
#  define slotshim_shared_PyMapping_GetOptionalItem(...) SLOTSHIM_SPARE(PyMapping_GetOptionalItem)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyMapping_GetOptionalItemString, (PyObject *obj, const char *key, PyObject **result), return slotshim_PyMapping_GetOptionalItemString(obj, key, result))
#  define slotshim_shared_PyMapping_GetOptionalItemString(...) SLOTSHIM_SPARE(PyMapping_GetOptionalItemString)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyMapping_HasKeyWithError, (PyObject *obj, PyObject *key), return slotshim_PyMapping_HasKeyWithError(obj, key))
#  define slotshim_shared_PyMapping_HasKeyWithError(...) SLOTSHIM_SPARE(PyMapping_HasKeyWithError)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyMapping_HasKeyStringWithError, (PyObject *obj, const char *key), return slotshim_PyMapping_HasKeyStringWithError(obj, key))
#  define slotshim_shared_PyMapping_HasKeyStringWithError(...) SLOTSHIM_SPARE(PyMapping_HasKeyStringWithError)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_AsInt, (PyObject *obj), return slotshim_PyLong_AsInt(obj))
#  define slotshim_shared_PyLong_AsInt(...) SLOTSHIM_SPARE(PyLong_AsInt)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyUnicode_EqualToUTF8AndSize, (PyObject *text, const char *utf8, Py_ssize_t size), return slotshim_PyUnicode_EqualToUTF8AndSize(text, utf8, size))
#  define slotshim_shared_PyUnicode_EqualToUTF8AndSize(...) SLOTSHIM_SPARE(PyUnicode_EqualToUTF8AndSize)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyUnicode_EqualToUTF8, (PyObject *text, const char *utf8), return slotshim_PyUnicode_EqualToUTF8(text, utf8))
#  define slotshim_shared_PyUnicode_EqualToUTF8(...) SLOTSHIM_SPARE(PyUnicode_EqualToUTF8)(__VA_ARGS__)
SLOTSHIM_SHARE(int, Py_IsFinalizing, (void), return slotshim_Py_IsFinalizing())
#  define slotshim_shared_Py_IsFinalizing(...) SLOTSHIM_SPARE(Py_IsFinalizing)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyEval_GetFrameBuiltins, (void), return slotshim_PyEval_GetFrameBuiltins())
#  define slotshim_shared_PyEval_GetFrameBuiltins(...) SLOTSHIM_SPARE(PyEval_GetFrameBuiltins)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyEval_GetFrameGlobals, (void), return slotshim_PyEval_GetFrameGlobals())
#  define slotshim_shared_PyEval_GetFrameGlobals(...) SLOTSHIM_SPARE(PyEval_GetFrameGlobals)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyEval_GetFrameLocals, (void), return slotshim_PyEval_GetFrameLocals())
#  define slotshim_shared_PyEval_GetFrameLocals(...) SLOTSHIM_SPARE(PyEval_GetFrameLocals)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyImport_AddModuleRef, (const char *name), return slotshim_PyImport_AddModuleRef(name))
#  define slotshim_shared_PyImport_AddModuleRef(...) SLOTSHIM_SPARE(PyImport_AddModuleRef)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(13, 15)
SLOTSHIM_SHARE(int, PyDict_SetDefaultRef, (PyObject *dict, PyObject *key, PyObject *value, PyObject **result), return slotshim_PyDict_SetDefaultRef(dict, key, value, result))
#  define slotshim_shared_PyDict_SetDefaultRef(...) SLOTSHIM_SPARE(PyDict_SetDefaultRef)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(14, 14)
SLOTSHIM_SHARE(int, PyIter_NextItem, (PyObject *iterator, PyObject **item), return slotshim_PyIter_NextItem(iterator, item))
#  define slotshim_shared_PyIter_NextItem(...) SLOTSHIM_SPARE(PyIter_NextItem)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_AsInt32, (PyObject *obj, int32_t *value), return slotshim_PyLong_AsInt32(obj, value))
#  define slotshim_shared_PyLong_AsInt32(...) SLOTSHIM_SPARE(PyLong_AsInt32)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_AsInt64, (PyObject *obj, int64_t *value), return slotshim_PyLong_AsInt64(obj, value))
#  define slotshim_shared_PyLong_AsInt64(...) SLOTSHIM_SPARE(PyLong_AsInt64)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_AsUInt32, (PyObject *obj, uint32_t *value), return slotshim_PyLong_AsUInt32(obj, value))
#  define slotshim_shared_PyLong_AsUInt32(...) SLOTSHIM_SPARE(PyLong_AsUInt32)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyLong_AsUInt64, (PyObject *obj, uint64_t *value), return slotshim_PyLong_AsUInt64(obj, value))
#  define slotshim_shared_PyLong_AsUInt64(...) SLOTSHIM_SPARE(PyLong_AsUInt64)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyLong_FromInt32, (int32_t value), return slotshim_PyLong_FromInt32(value))
#  define slotshim_shared_PyLong_FromInt32(...) SLOTSHIM_SPARE(PyLong_FromInt32)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyLong_FromInt64, (int64_t value), return slotshim_PyLong_FromInt64(value))
#  define slotshim_shared_PyLong_FromInt64(...) SLOTSHIM_SPARE(PyLong_FromInt64)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyLong_FromUInt32, (uint32_t value), return slotshim_PyLong_FromUInt32(value))
#  define slotshim_shared_PyLong_FromUInt32(...) SLOTSHIM_SPARE(PyLong_FromUInt32)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PyLong_FromUInt64, (uint64_t value), return slotshim_PyLong_FromUInt64(value))
#  define slotshim_shared_PyLong_FromUInt64(...) SLOTSHIM_SPARE(PyLong_FromUInt64)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PyUnicode_Equal, (PyObject *a, PyObject *b), return slotshim_PyUnicode_Equal(a, b))
#  define slotshim_shared_PyUnicode_Equal(...) SLOTSHIM_SPARE(PyUnicode_Equal)(__VA_ARGS__)
#endif

#if SLOTSHIM_NEEDED(15, 15)
SLOTSHIM_SHARE(int, PySys_GetOptionalAttr, (PyObject *name, PyObject **result), return slotshim_PySys_GetOptionalAttr(name, result))
#  define slotshim_shared_PySys_GetOptionalAttr(...) SLOTSHIM_SPARE(PySys_GetOptionalAttr)(__VA_ARGS__)
SLOTSHIM_SHARE(int, PySys_GetOptionalAttrString, (const char *name, PyObject **result), return slotshim_PySys_GetOptionalAttrString(name, result))
#  define slotshim_shared_PySys_GetOptionalAttrString(...) SLOTSHIM_SPARE(PySys_GetOptionalAttrString)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PySys_GetAttr, (PyObject *name), return slotshim_PySys_GetAttr(name))
#  define slotshim_shared_PySys_GetAttr(...) SLOTSHIM_SPARE(PySys_GetAttr)(__VA_ARGS__)
SLOTSHIM_SHARE(PyObject *, PySys_GetAttrString, (const char *name), return slotshim_PySys_GetAttrString(name))
#  define slotshim_shared_PySys_GetAttrString(...) SLOTSHIM_SPARE(PySys_GetAttrString)(__VA_ARGS__)
#endif

#else
#define SLOTSHIM_SHARED_IN_COMPAT(name) slotshim_##name
#endif

#endif
