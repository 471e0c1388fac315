# Generated from api/names.txt; do not edit.
"""The functions, variables and macros of CPython that each header adds.

CONSTANTS has the constants and types of all the headers, and MISSING what none can supply.
"""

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

CONSTANTS = """
    METH_FASTCALL METH_METHOD PYGEN_ERROR PYGEN_NEXT PYGEN_RETURN PY_FORMAT_SIZE_T
    PY_VECTORCALL_ARGUMENTS_OFFSET PyABIInfo PyABIInfo_DEFAULT_ABI_VERSION PyABIInfo_DEFAULT_FLAGS
    PyABIInfo_FREETHREADED PyABIInfo_FREETHREADING_AGNOSTIC PyABIInfo_GIL PyABIInfo_INTERNAL
    PyABIInfo_STABLE PyBUF_ANY_CONTIGUOUS PyBUF_CONTIG PyBUF_CONTIG_RO PyBUF_C_CONTIGUOUS
    PyBUF_FORMAT PyBUF_FULL PyBUF_FULL_RO PyBUF_F_CONTIGUOUS PyBUF_INDIRECT PyBUF_MAX_NDIM PyBUF_ND
    PyBUF_READ PyBUF_RECORDS PyBUF_RECORDS_RO PyBUF_SIMPLE PyBUF_STRIDED PyBUF_STRIDED_RO
    PyBUF_STRIDES PyBUF_WRITABLE PyBUF_WRITE PyByteArrayObject PyBytesObject PyBytesWriter
    PyCFunctionFast PyCFunctionFastWithKeywords PyCMethod PyCriticalSection PyCriticalSection2
    PyDateTime_CAPI PyDateTime_Date PyDateTime_DateTime PyDateTime_Delta PyDateTime_TZInfo
    PyDateTime_Time PyDictObject PyFloatObject PyListObject PyLongExport PyLongLayout PyLongWriter
    PyMemberDef PyMutex PySendResult PySetObject PySlot PySlot_INTPTR PySlot_OPTIONAL PySlot_STATIC
    PyTupleObject PyUnicodeObject PyUnicodeWriter PyUnicode_1BYTE_KIND PyUnicode_2BYTE_KIND
    PyUnicode_4BYTE_KIND Py_ASNATIVEBYTES_ALLOW_INDEX Py_ASNATIVEBYTES_BIG_ENDIAN
    Py_ASNATIVEBYTES_DEFAULTS Py_ASNATIVEBYTES_LITTLE_ENDIAN Py_ASNATIVEBYTES_NATIVE_ENDIAN
    Py_ASNATIVEBYTES_REJECT_NEGATIVE Py_ASNATIVEBYTES_UNSIGNED_BUFFER Py_AUDIT_READ
    Py_CAN_START_THREADS Py_CONSTANT_ELLIPSIS Py_CONSTANT_EMPTY_BYTES Py_CONSTANT_EMPTY_STR
    Py_CONSTANT_EMPTY_TUPLE Py_CONSTANT_FALSE Py_CONSTANT_NONE Py_CONSTANT_NOT_IMPLEMENTED
    Py_CONSTANT_ONE Py_CONSTANT_TRUE Py_CONSTANT_ZERO Py_DTSF_NO_NEG_0 Py_HASH_SIPHASH13 Py_INFINITY
    Py_MOD_GIL_NOT_USED Py_MOD_GIL_USED Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED
    Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED Py_MOD_PER_INTERPRETER_GIL_SUPPORTED Py_READONLY
    Py_RELATIVE_OFFSET Py_TPFLAGS_DISALLOW_INSTANTIATION Py_TPFLAGS_HAVE_VECTORCALL
    Py_TPFLAGS_IMMUTABLETYPE Py_TPFLAGS_ITEMS_AT_END Py_TPFLAGS_MANAGED_DICT
    Py_TPFLAGS_MANAGED_WEAKREF Py_TPFLAGS_MAPPING Py_TPFLAGS_SEQUENCE Py_TP_USE_SPEC Py_T_BOOL
    Py_T_BYTE Py_T_CHAR Py_T_DOUBLE Py_T_FLOAT Py_T_INT Py_T_LONG Py_T_LONGLONG Py_T_OBJECT_EX
    Py_T_PYSSIZET Py_T_SHORT Py_T_STRING Py_T_STRING_INPLACE Py_T_UBYTE Py_T_UINT Py_T_ULONG
    Py_T_ULONGLONG Py_T_USHORT Py_am_send Py_bf_getbuffer Py_bf_releasebuffer Py_buffer Py_mod_abi
    Py_mod_doc Py_mod_gil Py_mod_methods Py_mod_multiple_interpreters Py_mod_name Py_mod_slots
    Py_mod_state_clear Py_mod_state_free Py_mod_state_size Py_mod_state_traverse Py_mod_token
    Py_slot_end Py_slot_invalid Py_slot_subslots Py_tp_basicsize Py_tp_extra_basicsize Py_tp_flags
    Py_tp_itemsize Py_tp_metaclass Py_tp_module Py_tp_name Py_tp_slots Py_tp_token Py_tp_vectorcall
    _PyUnicodeWriter getbufferproc releasebufferproc vectorcallfunc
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

MISSING = """
    PyCodec_Unregister PyImport_LAZY_ALL PyImport_LAZY_NORMAL PyImport_LazyImportsMode
    PyInterpreterGuard PyInterpreterGuard_Close PyInterpreterGuard_FromCurrent
    PyInterpreterGuard_FromView PyInterpreterView PyInterpreterView_Close
    PyInterpreterView_FromCurrent PyInterpreterView_FromMain PySequence_Fast_ITEMS
    PyStructSequence_UnnamedField PyThreadStateToken PyThreadState_Ensure
    PyThreadState_EnsureFromView PyThreadState_Release Py_FileSystemDefaultEncodeErrors
    Py_GenericAliasType _PyLong_AsByteArray _PyObject_GetDictPtr
"""

FULL = """
    PyAnyDict_Check PyByteArray_AS_STRING PyByteArray_AsString PyByteArray_GET_SIZE PyByteArray_Size
    PyBytesWriter_Create PyBytesWriter_Discard PyBytesWriter_Finish PyBytesWriter_FinishWithPointer
    PyBytesWriter_FinishWithSize PyBytesWriter_Format PyBytesWriter_GetData PyBytesWriter_GetSize
    PyBytesWriter_Grow PyBytesWriter_GrowAndUpdatePointer PyBytesWriter_Resize
    PyBytesWriter_WriteBytes PyBytes_AS_STRING PyBytes_AsString PyBytes_GET_SIZE PyBytes_Join
    PyBytes_Size PyClassMethod_Type PyDateTimeAPI PyDateTime_Check PyDateTime_CheckExact
    PyDateTime_DATE_GET_FOLD PyDateTime_DATE_GET_HOUR PyDateTime_DATE_GET_MICROSECOND
    PyDateTime_DATE_GET_MINUTE PyDateTime_DATE_GET_SECOND PyDateTime_DATE_GET_TZINFO
    PyDateTime_DELTA_GET_DAYS PyDateTime_DELTA_GET_MICROSECONDS PyDateTime_DELTA_GET_SECONDS
    PyDateTime_FromDateAndTime PyDateTime_FromDateAndTimeAndFold PyDateTime_FromTimestamp
    PyDateTime_GET_DAY PyDateTime_GET_MONTH PyDateTime_GET_YEAR PyDateTime_IMPORT
    PyDateTime_TIME_GET_FOLD PyDateTime_TIME_GET_HOUR PyDateTime_TIME_GET_MICROSECOND
    PyDateTime_TIME_GET_MINUTE PyDateTime_TIME_GET_SECOND PyDateTime_TIME_GET_TZINFO
    PyDateTime_TimeZone_UTC PyDate_Check PyDate_CheckExact PyDate_FromDate PyDate_FromTimestamp
    PyDelta_Check PyDelta_CheckExact PyDelta_FromDSU PyDict_ContainsString PyDict_GET_SIZE
    PyDict_Pop PyDict_PopString PyDict_SetDefault PyDict_Size PyErr_FormatUnraisable PyErr_Warn
    PyFloat_AS_DOUBLE PyFloat_AsDouble PyFloat_Pack2 PyFloat_Pack4 PyFloat_Pack8 PyFloat_Unpack2
    PyFloat_Unpack4 PyFloat_Unpack8 PyFunction_Check PyFunction_Type PyList_Clear PyList_Extend
    PyList_GET_ITEM PyList_GET_SIZE PyList_GetItem PyList_SET_ITEM PyList_Size PyLong_AsDouble
    PyLong_AsLong PyLong_AsLongAndOverflow PyLong_AsLongLong PyLong_AsLongLongAndOverflow
    PyLong_AsSize_t PyLong_AsSsize_t PyLong_AsUnsignedLong PyLong_AsUnsignedLongLong
    PyLong_FromUnicodeObject PyLong_GetSign PyLong_IsNegative PyLong_IsPositive PyLong_IsZero
    PyMethod_Check PyMethod_Function PyMethod_GET_FUNCTION PyMethod_GET_SELF PyMethod_New
    PyMethod_Self PyMethod_Type PyModule_Create2 PyMutex_IsLocked PyMutex_Lock PyMutex_Unlock
    PyObject_CallMethodNoArgs PyObject_CallMethodOneArg PyObject_GenericHash PyObject_LengthHint
    PyObject_Print PySequence_Fast_GET_ITEM PySequence_Fast_GET_SIZE PySequence_ITEM PySet_GET_SIZE
    PySet_Size PyStaticMethod_Type PyStructSequence_GET_ITEM PyStructSequence_SET_ITEM
    PyTZInfo_Check PyTZInfo_CheckExact PyTimeZone_FromOffset PyTimeZone_FromOffsetAndName
    PyTime_Check PyTime_CheckExact PyTime_FromTime PyTime_FromTimeAndFold PyTuple_FromArray
    PyTuple_GET_ITEM PyTuple_GET_SIZE PyTuple_GetItem PyTuple_SET_ITEM PyTuple_Size PyType_GetDict
    PyType_GetFlags PyUnicodeWriter_Create PyUnicodeWriter_DecodeUTF8Stateful
    PyUnicodeWriter_Discard PyUnicodeWriter_Finish PyUnicodeWriter_Format PyUnicodeWriter_WriteASCII
    PyUnicodeWriter_WriteChar PyUnicodeWriter_WriteRepr PyUnicodeWriter_WriteStr
    PyUnicodeWriter_WriteSubstring PyUnicodeWriter_WriteUCS4 PyUnicodeWriter_WriteUTF8
    PyUnicodeWriter_WriteWideChar PyUnicode_1BYTE_DATA PyUnicode_2BYTE_DATA PyUnicode_4BYTE_DATA
    PyUnicode_AsUTF8 PyUnicode_CopyCharacters PyUnicode_DATA PyUnicode_Fill
    PyUnicode_FromKindAndData PyUnicode_GET_LENGTH PyUnicode_GetLength PyUnicode_IS_ASCII
    PyUnicode_IS_COMPACT_ASCII PyUnicode_IS_READY PyUnicode_KIND PyUnicode_MAX_CHAR_VALUE
    PyUnicode_New PyUnicode_READ PyUnicode_READY PyUnicode_READ_CHAR PyUnicode_ReadChar
    PyUnicode_WRITE PyUnstable_Module_SetGIL PyUnstable_Object_IsUniquelyReferenced Py_HashBuffer
    Py_HashPointer Py_ISALNUM Py_ISALPHA Py_ISDIGIT Py_ISLOWER Py_ISSPACE Py_ISUPPER Py_ISXDIGIT
    Py_MEMCPY Py_SETREF Py_TOLOWER Py_TOUPPER Py_TRASHCAN_BEGIN Py_TRASHCAN_END
    Py_UNICODE_HIGH_SURROGATE Py_UNICODE_ISALNUM Py_UNICODE_ISALPHA Py_UNICODE_ISDECIMAL
    Py_UNICODE_ISDIGIT Py_UNICODE_ISLINEBREAK Py_UNICODE_ISLOWER Py_UNICODE_ISNUMERIC
    Py_UNICODE_ISPRINTABLE Py_UNICODE_ISSPACE Py_UNICODE_ISUPPER Py_UNICODE_IS_HIGH_SURROGATE
    Py_UNICODE_IS_LOW_SURROGATE Py_UNICODE_IS_SURROGATE Py_UNICODE_JOIN_SURROGATES
    Py_UNICODE_LOW_SURROGATE Py_UNICODE_TODECIMAL Py_UNICODE_TOLOWER Py_UNICODE_TOUPPER Py_XSETREF
    _PyBytes_Resize _PyLong_FromByteArray _PyLong_NumBits _PyUnicodeWriter_Dealloc
    _PyUnicodeWriter_Finish _PyUnicodeWriter_Init _PyUnicodeWriter_WriteASCIIString
    _PyUnicodeWriter_WriteChar _PyUnicodeWriter_WriteStr _Py_atomic_load_uint32_relaxed
    _Py_atomic_or_uint32
"""
