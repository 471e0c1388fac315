# Generated from api/names.txt; do not edit.
# slotshim_compat.h for Cython: `from slotshim.compat cimport PyDict_GetItemRef`.
#
# `object` results are new references. A `PyObject *` argument may be NULL, and a `PyObject **`
# receives a new reference or NULL. Declare any other name of the header where you use it.
# Cython has Py_buffer built in, and its flags in `cpython.buffer`.

from cpython.object cimport PyObject, PyTypeObject
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

cdef extern from "slotshim_compat.h":
    const size_t PY_VECTORCALL_ARGUMENTS_OFFSET

    object PyType_GetName(PyTypeObject *cls)
    object PyType_GetQualName(PyTypeObject *cls)
    object PyType_GetModuleName(PyTypeObject *cls)
    object PyType_GetFullyQualifiedName(PyTypeObject *cls)
    object PyObject_GenericGetDict(object obj, void *context)
    int PyObject_CallFinalizerFromDealloc(PyObject *obj)
    int PyType_Freeze(PyTypeObject *cls) except -1
    object Py_GenericAlias(object origin, object args)
    bint PyObject_GC_IsTracked(object obj)
    bint PyObject_GC_IsFinalized(object obj)
    object PyObject_Vectorcall(object callable, PyObject *const *args, size_t nargsf, PyObject *kwnames)
    object PyObject_VectorcallMethod(object name, PyObject *const *args, size_t nargsf, PyObject *kwnames)
    object PyVectorcall_Call(object callable, object args, PyObject *kwargs)
    Py_ssize_t PyVectorcall_NARGS(size_t nargsf)
    int PyObject_GetBuffer(object obj, Py_buffer *view, int flags) except -1
    int PyBuffer_FillInfo(Py_buffer *view, PyObject *owner, void *data, Py_ssize_t size, int readonly, int flags) except -1
    void PyBuffer_Release(Py_buffer *view)
    int PyWeakref_GetRef(object reference, PyObject **result) except -1
    int PyObject_GetOptionalAttr(object obj, object name, PyObject **result) except -1
    int PyObject_GetOptionalAttrString(object obj, const char *name, PyObject **result) except -1
    int PyObject_HasAttrWithError(object obj, object name) except -1
    int PyObject_HasAttrStringWithError(object obj, const char *name) except -1
    object PyList_GetItemRef(object list, Py_ssize_t index)
    int PyDict_GetItemRef(object dict, object key, PyObject **result) except -1
    int PyDict_GetItemStringRef(object dict, const char *key, PyObject **result) except -1
    int PyMapping_GetOptionalItem(object obj, object key, PyObject **result) except -1
    int PyMapping_GetOptionalItemString(object obj, const char *key, PyObject **result) except -1
    int PyMapping_HasKeyWithError(object obj, object key) except -1
    int PyMapping_HasKeyStringWithError(object obj, const char *key) except -1
    int PyDict_SetDefaultRef(object dict, object key, object value, PyObject **result) except -1
    int PyIter_NextItem(object iterator, PyObject **item) except -1
    int PyLong_AsInt(object obj) except? -1
    int PyLong_AsInt32(object obj, int32_t *value) except -1
    int PyLong_AsInt64(object obj, int64_t *value) except -1
    int PyLong_AsUInt32(object obj, uint32_t *value) except -1
    int PyLong_AsUInt64(object obj, uint64_t *value) except -1
    Py_ssize_t PyLong_AsNativeBytes(object obj, void *buffer, Py_ssize_t size, int flags) except -1
    object PyLong_FromNativeBytes(const void *buffer, size_t size, int flags)
    object PyLong_FromUnsignedNativeBytes(const void *buffer, size_t size, int flags)
    const char *PyUnicode_AsUTF8AndSize(object text, Py_ssize_t *size) except NULL
    bint PyUnicode_EqualToUTF8AndSize(object text, const char *utf8, Py_ssize_t size)
    bint PyUnicode_EqualToUTF8(object text, const char *utf8)
    int PyUnicode_Equal(object a, object b) except -1
    object PyImport_AddModuleRef(const char *name)

    enum:
        METH_FASTCALL, METH_METHOD, Py_TPFLAGS_HAVE_VECTORCALL, Py_ASNATIVEBYTES_DEFAULTS,
        Py_ASNATIVEBYTES_BIG_ENDIAN, Py_ASNATIVEBYTES_LITTLE_ENDIAN, Py_ASNATIVEBYTES_NATIVE_ENDIAN,
        Py_ASNATIVEBYTES_UNSIGNED_BUFFER, Py_ASNATIVEBYTES_REJECT_NEGATIVE,
        Py_ASNATIVEBYTES_ALLOW_INDEX
