# Generated from api/names.txt; do not edit.
"""The functions, variables and macros of CPython that each header adds."""

SLOTSHIM = """
    PyABIInfo_Check PyABIInfo_VAR PyDescr_NewMember PyFrame_GetBack PyFrame_GetCode PyMODEXPORT_FUNC
    PyMember_GetOne PyMember_SetOne PyModuleDef_Init PyModule_Add PyModule_AddObjectRef
    PyModule_AddType PyModule_Exec PyModule_ExecDef PyModule_FromDefAndSpec2
    PyModule_FromSlotsAndSpec PyModule_GetDef PyModule_GetStateSize PyModule_GetState_DuringGC
    PyModule_GetToken PyModule_GetToken_DuringGC PyObject_CallNoArgs PyObject_CallOneArg
    PyObject_ClearManagedDict PyObject_GetItemData PyObject_GetItemData_DuringGC
    PyObject_GetTypeData PyObject_GetTypeData_DuringGC PyObject_VisitManagedDict PySlot_DATA
    PySlot_END PySlot_FUNC PySlot_INT64 PySlot_PTR PySlot_PTR_STATIC PySlot_SIZE PySlot_STATIC_DATA
    PySlot_UINT64 PyThreadState_GetFrame PyThreadState_GetID PyThreadState_GetInterpreter
    PyType_FromMetaclass PyType_FromModuleAndSpec PyType_FromSlots PyType_FromSpec
    PyType_FromSpecWithBases PyType_GetBaseByToken PyType_GetBaseByToken_DuringGC PyType_GetModule
    PyType_GetModuleByDef PyType_GetModuleByToken PyType_GetModuleByToken_DuringGC
    PyType_GetModuleState PyType_GetModuleState_DuringGC PyType_GetModule_DuringGC PyType_GetSlot
    PyType_GetTypeDataSize PyType_Ready Py_SET_REFCNT Py_SET_SIZE Py_SET_TYPE _PyObject_GC_New
    _PyObject_GC_NewVar
"""

COMPAT = """
    PY_CXX_CONST PyAIter_Check PyBuffer_FillContiguousStrides PyBuffer_FillInfo
    PyBuffer_FromContiguous PyBuffer_GetPointer PyBuffer_IsContiguous PyBuffer_Release
    PyBuffer_SizeFromFormat PyBuffer_ToContiguous PyCFunction_CheckExact PyCFunction_NewEx
    PyCMethod_New PyCriticalSection2_Begin PyCriticalSection2_End PyCriticalSection_Begin
    PyCriticalSection_End PyDescr_NewClassMethod PyDescr_NewMethod PyDict_GetItemRef
    PyDict_GetItemStringRef PyDict_SetDefaultRef PyErr_DisplayException PyErr_Format PyErr_FormatV
    PyErr_GetHandledException PyErr_GetRaisedException PyErr_ResourceWarning
    PyErr_SetHandledException PyErr_SetInterruptEx PyErr_SetRaisedException PyErr_WarnExplicitFormat
    PyErr_WarnFormat PyEval_GetFrameBuiltins PyEval_GetFrameGlobals PyEval_GetFrameLocals
    PyExc_BaseExceptionGroup PyExc_EncodingWarning PyException_GetArgs PyException_SetArgs
    PyFrame_GetLineNumber PyGC_Disable PyGC_Enable PyGC_IsEnabled PyImport_AddModuleRef
    PyIndex_Check PyInterpreterState_Get PyIter_Check PyIter_NextItem PyIter_Send PyList_GetItemRef
    PyLongWriter_Create PyLongWriter_Discard PyLongWriter_Finish PyLong_AsInt PyLong_AsInt32
    PyLong_AsInt64 PyLong_AsNativeBytes PyLong_AsUInt32 PyLong_AsUInt64 PyLong_Export
    PyLong_FreeExport PyLong_FromInt32 PyLong_FromInt64 PyLong_FromNativeBytes PyLong_FromUInt32
    PyLong_FromUInt64 PyLong_FromUnsignedNativeBytes PyLong_GetNativeLayout
    PyMapping_GetOptionalItem PyMapping_GetOptionalItemString PyMapping_HasKeyStringWithError
    PyMapping_HasKeyWithError PyMem_Calloc PyMem_RawCalloc PyMem_RawFree PyMem_RawMalloc
    PyMem_RawRealloc PyMemoryView_FromBuffer PyOS_double_to_string PyObject_CallFinalizerFromDealloc
    PyObject_CheckBuffer PyObject_CopyData PyObject_GC_IsFinalized PyObject_GC_IsTracked
    PyObject_GenericGetDict PyObject_GetAIter PyObject_GetBuffer PyObject_GetOptionalAttr
    PyObject_GetOptionalAttrString PyObject_HasAttrStringWithError PyObject_HasAttrWithError
    PyObject_NEW PyObject_NEW_VAR PyObject_TypeCheck PyObject_Vectorcall PyObject_VectorcallMethod
    PySet_CheckExact PySys_Audit PySys_AuditTuple PySys_FormatStderr PySys_FormatStdout
    PySys_GetAttr PySys_GetAttrString PySys_GetOptionalAttr PySys_GetOptionalAttrString
    PyType_Freeze PyType_GetFullyQualifiedName PyType_GetModuleName PyType_GetName
    PyType_GetQualName PyUnicode_AsUTF8AndSize PyUnicode_Equal PyUnicode_EqualToUTF8
    PyUnicode_EqualToUTF8AndSize PyUnicode_FromFormat PyUnicode_FromFormatV PyVectorcall_Call
    PyVectorcall_NARGS PyWeakref_GetRef Py_ALWAYS_INLINE Py_BEGIN_CRITICAL_SECTION
    Py_BEGIN_CRITICAL_SECTION2 Py_CLEAR Py_END_CRITICAL_SECTION Py_END_CRITICAL_SECTION2
    Py_EXPORTED_SYMBOL Py_EnterRecursiveCall Py_GenericAlias Py_GetConstant Py_GetConstantBorrowed
    Py_IMPORTED_SYMBOL Py_IS_TYPE Py_Is Py_IsFalse Py_IsFinalizing Py_IsNone Py_IsTrue
    Py_LOCAL_SYMBOL Py_LeaveRecursiveCall Py_NO_INLINE Py_NewRef Py_PACK_FULL_VERSION
    Py_PACK_VERSION Py_Version Py_XNewRef
"""
